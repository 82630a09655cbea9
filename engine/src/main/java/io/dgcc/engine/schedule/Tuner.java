package io.dgcc.engine.schedule;

/**
 * Chooses the batch limit, and whether batches run as graphs, from the times of recent ones.
 *
 * <p>A call waits for the batch ahead of it and for its own, so the limit aims a batch at a
 * fraction of the latency target.
 *
 * <p>Whether a graph pays depends on the workload and on what else uses the cores, the callers
 * above all. So one way reigns, and the other gets a short trial now and then. What counts is the
 * calls that end in a second, waits for the callers included. A trial is set against the periods
 * just before and after it, and earlier trials keep half the say, because any one is noisy. Trials
 * are spaced so that they lose about a hundredth of the time.
 */
public final class Tuner {
  /** When batches run as graphs. */
  public enum Graphs {
    NEVER,
    WHEN_FASTER,
    ALWAYS
  }

  private enum Period {
    REIGN,
    BEFORE,
    TRIAL,
    AFTER
  }

  /** A smaller batch never pays for a graph. */
  private static final int SMALLEST_GRAPH = 32;

  /** Nor do calls whose length, times the workers, is less than this. */
  private static final long GRAPH_NANOS = 2_000;

  private static final int BATCHES_PER_TARGET = 4;
  private static final double SMOOTHING = 0.2;

  /** What a graph must gain, since it takes cores that the application may want. */
  private static final double MARGIN = 0.03;

  /** The most that one trial can say, as the logarithm of a ratio. */
  private static final double LOUDEST = 0.5;

  private static final long TRIAL_NANOS = 30_000_000;

  /** Not timed after a change of way, while caches and the pipeline fill. */
  private static final long SETTLING_NANOS = 10_000_000;

  /** The same before the first graph, whose code the JVM has yet to compile. */
  private static final long WARMING_NANOS = 200_000_000;

  private static final long SHORTEST_REIGN_NANOS = 50_000_000;
  private static final long LONGEST_REIGN_NANOS = 2_000_000_000;
  private static final int REIGN_PER_LOSS = 100;

  private final Graphs graphs;
  private final int workers;
  private final int maxBatch;
  private final long latencyTargetNanos;

  private volatile int batchLimit;
  private volatile boolean inGraphs;

  // Only the thread that runs a batch touches these.
  private double nanosPerCall;
  private Period period = Period.REIGN;
  private long unsettledNanos = SHORTEST_REIGN_NANOS;
  private long periodNanos;
  private long periodCalls;
  private double beforeCost;
  private double trialCost;
  private boolean warm;

  /** The logarithm of how much faster graphs are. */
  private double gain;

  /** Makes a tuner that keeps the limit at {@code maxBatch} if the target is 0. */
  public Tuner(Graphs graphs, int maxBatch, long latencyTargetNanos, int workers) {
    this.graphs = graphs;
    this.workers = workers;
    this.maxBatch = maxBatch;
    this.latencyTargetNanos = latencyTargetNanos;
    batchLimit = maxBatch;
    inGraphs = graphs == Graphs.ALWAYS;
  }

  public int batchLimit() {
    return batchLimit;
  }

  /** Whether a batch of this size should run as a graph. */
  public boolean wantsGraph(int calls) {
    return inGraphs && (calls >= SMALLEST_GRAPH || graphs == Graphs.ALWAYS);
  }

  /**
   * Learns from a batch that kept the engine busy for a time, after it had been idle for another.
   */
  public void ran(int calls, long busyNanos, long idleNanos) {
    if (calls >= Math.min(batchLimit, SMALLEST_GRAPH)) {
      // One pause of the JVM must not shrink the limit for long.
      double seen = (double) busyNanos / calls;
      nanosPerCall =
          nanosPerCall == 0
              ? seen
              : nanosPerCall + SMOOTHING * (Math.min(seen, 4 * nanosPerCall) - nanosPerCall);
      double fitting = latencyTargetNanos / (BATCHES_PER_TARGET * nanosPerCall);
      batchLimit =
          latencyTargetNanos == 0 ? maxBatch : (int) Math.max(1, Math.min(maxBatch, fitting));
    }
    if (graphs == Graphs.WHEN_FASTER) {
      // A longer wait is a lull in the load, which says nothing of either way.
      time(calls, busyNanos + Math.min(idleNanos, SETTLING_NANOS / 2));
    }
  }

  private void time(int calls, long nanos) {
    if (unsettledNanos > 0) {
      unsettledNanos -= nanos;
      return;
    }
    periodNanos += nanos;
    periodCalls += calls;
    if (period == Period.REIGN || periodNanos >= TRIAL_NANOS) {
      endPeriod((double) periodNanos / periodCalls);
      periodNanos = 0;
      periodCalls = 0;
    }
  }

  private void endPeriod(double cost) {
    switch (period) {
      case REIGN -> period = Period.BEFORE;
      case BEFORE -> {
        beforeCost = cost;
        if (inGraphs || nanosPerCall * workers >= GRAPH_NANOS) {
          turnTo(!inGraphs, Period.TRIAL, warm ? SETTLING_NANOS : WARMING_NANOS);
          warm = true;
        }
      }
      case TRIAL -> {
        trialCost = cost;
        turnTo(!inGraphs, Period.AFTER, SETTLING_NANOS);
      }
      case AFTER -> judge(Math.log(trialCost / Math.sqrt(beforeCost * cost)));
    }
  }

  /** Takes the logarithm of how much slower the trial was. */
  private void judge(double loss) {
    gain = (gain + Math.max(-LOUDEST, Math.min(LOUDEST, inGraphs ? loss : -loss))) / 2;
    boolean graphsWin = gain > MARGIN;
    double lostNanos =
        graphsWin == inGraphs
            ? (TRIAL_NANOS + SETTLING_NANOS) * -Math.expm1(-Math.min(loss, Math.abs(gain) * 2))
            : 0;
    turnTo(
        graphsWin,
        Period.REIGN,
        (long)
            Math.max(
                SHORTEST_REIGN_NANOS, Math.min(LONGEST_REIGN_NANOS, lostNanos * REIGN_PER_LOSS)));
  }

  private void turnTo(boolean graph, Period next, long untimedNanos) {
    inGraphs = graph;
    period = next;
    unsettledNanos = untimedNanos;
  }
}
