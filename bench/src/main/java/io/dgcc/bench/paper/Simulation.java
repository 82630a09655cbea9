package io.dgcc.bench.paper;

import com.google.common.collect.EvictingQueue;
import com.google.common.math.Quantiles;
import com.google.common.primitives.Doubles;
import io.dgcc.bench.paper.protocol.DirectCalls;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Tally;
import io.dgcc.bench.workload.Workload;
import io.dgcc.engine.graph.PieceGraph;
import io.dgcc.engine.graph.WaveRun;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.schedule.EngineSettings;
import io.dgcc.session.Database;
import io.dgcc.storage.table.Catalog;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds and runs a workload's real graphs on one thread, and works out what more cores would do.
 *
 * <p>Batches take turns to run serially, as a graph, and as a graph with each piece timed. The
 * timed pieces are scaled to the cost of the untimed graphs. In the model, some cores only build
 * graphs and the rest share each wave; caches, latches and the submitter cost no more than on one
 * core.
 */
public record Simulation(Subject subject, Workload workload, Timing timing)
    implements Jvm.Task<Simulation.Result> {
  public static final int BATCH = 1_000;

  /** The assumed cost of opening a shared wave and waiting for its end. */
  private static final double BARRIER_NANOS = 500;

  /**
   * Means over the batches. A speed-up is over the same calls run one at a time with no graph.
   *
   * @param parallelism work over critical path, which is the longest piece of each wave
   */
  public record Result(
      double piecesPerCall,
      double waves,
      double parallelism,
      double serialMicros,
      double buildMicros,
      double workMicros,
      double speedUpOn8,
      double speedUpOn32)
      implements java.io.Serializable {}

  @Override
  public Result call() throws SQLException {
    try (Rig rig = new Rig(subject, workload)) {
      Database database = rig.connection(0).unwrap(Database.class);
      Result result =
          database
              .engine()
              .pause(
                  boundary -> {
                    Batches batches =
                        new Batches(
                            new DirectCalls(database, workload),
                            boundary.catalog(),
                            rig.requests(workload),
                            rig.committed());
                    batches.measure(timing.warmupSeconds());
                    return batches.measure(timing.seconds() * timing.repeats());
                  });
      rig.check(workload);
      return result;
    }
  }

  /** When the last piece of a graph ends, if each goes to the core that is free first. */
  static double makespan(List<double[]> waves, int cores) {
    double total = 0;
    for (double[] wave : waves) {
      PriorityQueue<Double> free =
          new PriorityQueue<>(Collections.nCopies(Math.min(cores, wave.length), 0.0));
      for (double piece : wave) {
        free.add(free.remove() + piece);
      }
      total += Math.min(Arrays.stream(wave).sum(), Collections.max(free) + BARRIER_NANOS);
    }
    return total;
  }

  /** The time for some graphs at the best split of the cores between building and running. */
  static double elapsed(List<double[]> waves, double buildNanos, int cores) {
    return IntStream.range(1, cores)
        .mapToDouble(builders -> Math.max(buildNanos / builders, makespan(waves, cores - builders)))
        .min()
        .orElseThrow();
  }

  private static final class Batches {
    private static final int KEPT_GRAPHS = 5;

    private final DirectCalls source;
    private final Catalog catalog;
    private final Supplier<Request> requests;
    private final Tally committed;
    private final Workbench bench =
        new Workbench(0, Long.MAX_VALUE, EngineSettings.defaults().compileAfter());
    private int pieces;

    Batches(DirectCalls source, Catalog catalog, Supplier<Request> requests, Tally committed) {
      this.source = source;
      this.catalog = catalog;
      this.requests = requests;
      this.committed = committed;
    }

    Result measure(double seconds) {
      List<Long> serial = new ArrayList<>();
      List<Long> build = new ArrayList<>();
      List<Long> work = new ArrayList<>();
      Queue<List<double[]>> timed = EvictingQueue.create(KEPT_GRAPHS);
      long end = System.nanoTime() + (long) (seconds * 1e9);
      while (System.nanoTime() < end || work.isEmpty() || timed.isEmpty()) {
        next(
            calls -> {
              long start = System.nanoTime();
              calls.forEach(this::runWhole);
              serial.add(System.nanoTime() - start);
              return true;
            });
        next(
            calls -> {
              long start = System.nanoTime();
              PieceGraph graph = new PieceGraph(calls, pieces + pieces / 8);
              long built = System.nanoTime();
              pieces = graph.pieceCount();
              return run(graph).lead(0, () -> true)
                  && work.add(System.nanoTime() - built)
                  && build.add(built - start);
            });
        next(
            calls -> {
              PieceGraph graph = new PieceGraph(calls, pieces);
              long[] nanos = new long[graph.pieceCount()];
              return run(graph).leadTimed(0, nanos) && timed.add(byWave(graph, nanos));
            });
      }
      return model(timed, median(serial), median(build), median(work));
    }

    private static double median(List<Long> nanos) {
      return Quantiles.median().compute(nanos);
    }

    private WaveRun run(PieceGraph graph) {
      return new WaveRun(graph, new Workbench[] {bench}, Integer.MAX_VALUE);
    }

    /** Gives a batch to a runner, which returns false if it undid the calls. */
    private void next(java.util.function.Predicate<List<Invocation>> runner) {
      List<Request> batch = Stream.generate(requests).limit(BATCH).toList();
      List<Invocation> calls =
          batch.stream().map(request -> source.invocation(catalog, request)).toList();
      if (!runner.test(calls)) {
        calls.forEach(this::runWhole);
      }
      bench.rows().commit();
      IntStream.range(0, BATCH)
          .filter(i -> calls.get(i).failure() == null)
          .forEach(i -> committed.add(batch.get(i)));
    }

    private void runWhole(Invocation call) {
      call.reset();
      int mark = bench.rows().mark();
      Throwable failure = DirectCalls.run(call, bench.rows());
      if (failure != null) {
        bench.rows().undo(mark, bench.rows().mark());
        call.fail(Failures.of(failure));
      }
    }

    private static List<double[]> byWave(PieceGraph graph, long[] nanos) {
      List<double[]> waves = new ArrayList<>();
      for (int wave = 1, start = 0; wave <= graph.depth(); start += graph.width(wave++)) {
        waves.add(
            Arrays.stream(nanos, start, start + graph.width(wave)).asDoubleStream().toArray());
      }
      return waves;
    }

    private static Result model(
        Collection<List<double[]>> graphs, double serial, double build, double work) {
      int count = graphs.size();
      List<double[]> raw = graphs.stream().flatMap(List::stream).toList();
      double[] all = raw.stream().flatMapToDouble(Arrays::stream).toArray();
      // The very slowest pieces met a collection or lost their core.
      double ceiling = Quantiles.scale(1_000).index(999).compute(all);
      double factor =
          work * count / Arrays.stream(all).map(piece -> Math.min(piece, ceiling)).sum();
      List<double[]> waves =
          raw.stream()
              .map(
                  wave ->
                      Arrays.stream(wave).map(piece -> Math.min(piece, ceiling) * factor).toArray())
              .toList();
      double criticalPath = waves.stream().mapToDouble(Doubles::max).sum();
      double perCall = 1e3 * BATCH;
      return new Result(
          (double) all.length / count / BATCH,
          (double) waves.size() / count,
          work * count / criticalPath,
          serial / perCall,
          build / perCall,
          work / perCall,
          serial * count / elapsed(waves, build * count, 8),
          serial * count / elapsed(waves, build * count, 32));
    }
  }
}
