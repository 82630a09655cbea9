package io.dgcc.bench.paper;

import com.google.common.primitives.Ints;
import io.dgcc.bench.paper.model.Dataflow;
import io.dgcc.engine.commit.Committer;
import io.dgcc.engine.graph.Graph;
import io.dgcc.engine.graph.GraphRun;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.schedule.EngineSettings;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Sequence;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Runs and commits batches on this thread as the engine would, which must stand still. */
final class RealGraphs {
  private static final int COMPILE_AFTER = EngineSettings.defaults().compileAfter();

  /** The graphs are cut into tasks for so many workers. */
  private static final int WORKERS = 8;

  private final Workbench bench = new Workbench(0, Long.MAX_VALUE, COMPILE_AFTER);
  private final Graph.Builder builder = new Graph.Builder();

  /** One call at a time, with no graph. */
  void runSerially(List<? extends Invocation> calls) {
    for (Invocation call : calls) {
      call.reset();
      int mark = bench.rows().mark();
      try {
        call.run(bench.frame(bench.rows(), call, call.firstValues(), call.program().slotCount()));
      } catch (DbException failure) {
        bench.rows().undo(mark, bench.rows().mark());
        call.fail(failure);
      }
    }
    commit();
  }

  private void commit() {
    bench.rows().commit();
    bench.movedCounters().drain(Sequence::settle);
  }

  /** Returns the share of the time that went to building the graph. */
  double runAsGraph(List<? extends Invocation> calls) {
    long start = System.nanoTime();
    Graph graph = build(calls);
    long built = System.nanoTime();
    end(calls, start(graph).lead(0, () -> true));
    return (double) (built - start) / (System.nanoTime() - start);
  }

  /** Returns the graph with each vertex's time, unless it was given up. */
  Optional<Dataflow.Timed> timePieces(List<? extends Invocation> calls) {
    Graph graph = build(calls);
    List<int[]> tasks = graph.tasks();
    int[] order = Ints.concat(tasks.toArray(int[][]::new));
    long[] nanos = new long[order.length];
    boolean ran = start(graph).leadTimed(0, nanos);
    end(calls, ran);

    int[] ranks = new int[order.length];
    IntStream.range(0, order.length).forEach(rank -> ranks[order[rank]] = rank);
    return !ran
        ? Optional.empty()
        : Optional.of(
            new Dataflow.Timed(
                Arrays.stream(order).mapToDouble(vertex -> (double) nanos[vertex]).toArray(),
                Arrays.stream(order)
                    .mapToObj(
                        vertex ->
                            Arrays.stream(graph.successors(vertex))
                                .map(next -> ranks[next])
                                .toArray())
                    .toArray(int[][]::new),
                IntStream.range(0, tasks.size())
                    .flatMap(task -> Arrays.stream(tasks.get(task)).map(vertex -> task))
                    .toArray()));
  }

  private Graph build(List<? extends Invocation> calls) {
    return builder.build(
        calls, new Graph.Options(Graph.Grain.PIECES, WORKERS, COMPILE_AFTER, true, this::passes));
  }

  private boolean passes(Invocation call, Action checks) {
    try {
      return checks.run(
              bench.frame(bench.rows(), call, call.firstValues(), call.program().slotCount()))
          != Action.REFUSED;
    } catch (DbException refused) {
      return false;
    }
  }

  private GraphRun start(Graph graph) {
    return new GraphRun(graph, new Workbench[] {bench}, () -> {});
  }

  private void end(List<? extends Invocation> calls, boolean ran) {
    if (ran) {
      commit();
    } else {
      Committer.rewindCounters(bench);
      runSerially(calls);
    }
  }
}
