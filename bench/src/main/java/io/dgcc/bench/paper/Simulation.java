package io.dgcc.bench.paper;

import com.google.common.base.Preconditions;
import com.google.common.collect.EvictingQueue;
import com.google.common.math.Quantiles;
import io.dgcc.bench.paper.model.Cores;
import io.dgcc.bench.paper.model.Dataflow;
import io.dgcc.bench.paper.model.Trace;
import io.dgcc.bench.paper.protocol.Protocol;
import io.dgcc.bench.paper.protocol.Solo;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.workload.Workload;
import java.io.Serializable;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Queue;

/**
 * Measures workloads that share their tables on one thread, and works out what more cores would do.
 *
 * <p>Batches take turns to run serially, as a graph, as a graph with each piece timed, and under
 * each baseline. Other calls are recorded with their touches. The timed pieces are scaled to the
 * cost of the untimed graphs, and the recorded calls to their cost under each baseline. In both
 * models the client is free, and caches and latches cost no more than on one core.
 */
public record Simulation(Subject subject, List<Workload> workloads, Timing timing)
    implements Jvm.Task<List<Simulation.Result>> {
  public static final int BATCH = Batches.CALLS;

  private static final List<Integer> CORES = List.of(1, 8, 32);
  private static final int KEPT_GRAPHS = 5;
  private static final int KEPT_TRACES = 5_000;

  /** The engine learns from a graph that it gives up, so a few tries are enough. */
  private static final int MOST_TRIES = 50;

  /**
   * Means over the batches; the times are a call's.
   *
   * @param parallelism work over critical path
   */
  public record Result(
      double piecesPerCall,
      double tasks,
      double parallelism,
      double serialMicros,
      double buildMicros,
      double workMicros,
      List<SpeedUps> speedUps)
      implements Serializable {}

  /**
   * Over the same calls run one at a time under no protocol.
   *
   * @param baselines in the order of {@link Protocol}, as are their {@code aborts} a call
   */
  public record SpeedUps(int cores, double dgcc, List<Double> baselines, List<Double> aborts)
      implements Serializable {}

  @Override
  public List<Result> call() throws SQLException {
    // A database generates its own code, which then meets only one protocol: dgcc, the recorder,
    // and each baseline.
    List<Rig> rigs = new ArrayList<>();
    for (int i = 0; i < 2 + Protocol.values().length; i++) {
      rigs.add(new Rig(subject, workloads.get(0)));
    }
    List<Result> results = new ArrayList<>();
    for (Workload workload : workloads) {
      results.add(measure(workload, rigs));
    }
    for (Rig rig : rigs) {
      rig.check(workloads.get(0));
      rig.close();
    }
    return results;
  }

  private Result measure(Workload workload, List<Rig> rigs) throws SQLException {
    Rig ours = rigs.get(0);
    RealGraphs graphs = new RealGraphs();
    List<Double> buildShares = new ArrayList<>();
    Queue<Dataflow.Timed> timed = EvictingQueue.create(KEPT_GRAPHS);
    Load serial = Batches.of(ours, workload, (catalog, calls) -> graphs.runSerially(calls));
    Load graph =
        Batches.of(ours, workload, (catalog, calls) -> buildShares.add(graphs.runAsGraph(calls)));
    Load pieces =
        Batches.of(
            ours, workload, (catalog, calls) -> graphs.timePieces(calls).ifPresent(timed::add));
    Collection<Trace> traces = traces(workload, rigs.get(1));
    List<Load> loads = new ArrayList<>(List.of(serial, graph));
    for (Protocol protocol : Protocol.values()) {
      Load baseline =
          Batches.of(rigs.get(loads.size()), workload, Solo.under(protocol, workload)::run);
      timing.warm(baseline);
      loads.add(baseline);
    }
    // Last, since the JIT compiler discards code that assumed that there are no baselines.
    timing.warm(
        seconds -> {
          serial.run(seconds / 3);
          pieces.run(seconds / 3);
          return graph.run(seconds / 3);
        });
    buildShares.clear();
    List<Double> nanos =
        timing.measureInTurns(loads).stream()
            .map(figures -> 1e9 * (1 - figures.refusedShare()) / figures.rate())
            .toList();
    timed.clear();
    for (int tries = 0; tries < MOST_TRIES && timed.size() < KEPT_GRAPHS; tries++) {
      pieces.run(0);
    }
    Preconditions.checkState(!timed.isEmpty(), "Every graph of %s was given up", workload.name());
    return model(nanos, Quantiles.median().compute(buildShares), timed, traces);
  }

  private Collection<Trace> traces(Workload workload, Rig rig) throws SQLException {
    Queue<Trace> traces = EvictingQueue.create(KEPT_TRACES);
    Load recording = Batches.of(rig, workload, Solo.recording(workload, traces::add)::run);
    recording.run(timing.warmupSeconds() / 2);
    while (traces.size() < KEPT_TRACES) {
      recording.run(0);
    }
    return traces;
  }

  /** The nanoseconds are a call's when run serially, in a graph, and under each baseline. */
  private static Result model(
      List<Double> nanos,
      double buildShare,
      Collection<Dataflow.Timed> graphs,
      Collection<Trace> traces) {
    double serial = nanos.get(0);
    double build = nanos.get(1) * buildShare;
    double work = nanos.get(1) - build;
    int calls = graphs.size() * BATCH;
    Dataflow flow = new Dataflow(List.copyOf(graphs)).scaled(work * calls);
    List<SpeedUps> speedUps = new ArrayList<>();
    for (int cores : CORES) {
      List<Cores.Result> runs = new ArrayList<>();
      for (Protocol protocol : Protocol.values()) {
        runs.add(
            Cores.simulate(
                protocol.rules(), Trace.scaled(traces, nanos.get(2 + runs.size())), cores));
      }
      speedUps.add(
          new SpeedUps(
              cores,
              serial * calls / flow.elapsed(build * calls, cores),
              runs.stream().map(run -> serial / run.nanos()).toList(),
              runs.stream().map(Cores.Result::aborts).toList()));
    }
    return new Result(
        (double) flow.vertices().count() / calls,
        graphs.stream()
            .mapToInt(graph -> graph.tasks()[graph.tasks().length - 1] + 1)
            .average()
            .orElse(0),
        flow.parallelism(),
        serial / 1e3,
        build / 1e3,
        work / 1e3,
        speedUps);
  }
}
