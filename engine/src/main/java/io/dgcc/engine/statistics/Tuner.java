package io.dgcc.engine.statistics;

/**
 * Chooses the batch limit, and whether graphs pay, from the times of recent batches.
 *
 * <p>A call waits for the batch ahead of it and for its own, so the limit aims a batch at a
 * fraction of the latency target. Whether a graph beats a serial run depends on the workload and on
 * what else uses the cores, so the method that is behind gets a short trial now and then.
 */
public final class Tuner {
  /** A smaller batch never pays for a graph. */
  public static final int SMALLEST_GRAPH = 32;

  private static final int BATCHES_PER_TARGET = 4;
  private static final double SMOOTHING = 0.2;
  private static final long TRIAL_NANOS = 40_000_000;

  /** Batches that are not timed after a change of method, while caches and the pipeline fill. */
  private static final int SETTLING_BATCHES = 3;

  private static final long SHORTEST_REIGN_NANOS = 100_000_000;
  private static final long LONGEST_REIGN_NANOS = 1_500_000_000;

  private static final int REIGN_PER_LOSS = 50;

  /** Roughly what a graph adds to a call, for the workers to share. */
  private static final long GRAPH_NANOS_PER_CALL = 2_000;

  private final long shortestParallelCallNanos;
  private final int maxBatch;
  private final long latencyTargetNanos;
  private volatile int batchLimit;
  private volatile boolean useGraphs = true;

  // Only the thread that runs a batch touches these.
  private double nanosPerCall;
  private boolean onTrial;
  private long reignNanos = SHORTEST_REIGN_NANOS;
  private long periodNanos;
  private long periodCalls;
  private int periodBatches;
  private double reigningNanosPerCall;

  /** Makes a tuner that keeps the limit at {@code maxBatch} if the target is 0. */
  public Tuner(int maxBatch, long latencyTargetNanos, int workers) {
    shortestParallelCallNanos = GRAPH_NANOS_PER_CALL / workers;
    this.maxBatch = maxBatch;
    this.latencyTargetNanos = latencyTargetNanos;
    this.batchLimit = maxBatch;
  }

  public int batchLimit() {
    return batchLimit;
  }

  public boolean useGraphs() {
    return useGraphs;
  }

  /** Learns from a batch that kept the engine busy for this long. */
  public void ran(int calls, long nanos, boolean asGraph) {
    if (latencyTargetNanos > 0 && calls >= Math.min(batchLimit, SMALLEST_GRAPH)) {
      // One pause of the JVM must not shrink the limit for long.
      double seen = (double) nanos / calls;
      nanosPerCall =
          nanosPerCall == 0
              ? seen
              : nanosPerCall + SMOOTHING * (Math.min(seen, 4 * nanosPerCall) - nanosPerCall);
      double fitting = latencyTargetNanos / (BATCHES_PER_TARGET * nanosPerCall);
      batchLimit = (int) Math.max(1, Math.min(maxBatch, fitting));
    }
    if (calls >= SMALLEST_GRAPH && asGraph == useGraphs && ++periodBatches > SETTLING_BATCHES) {
      periodNanos += nanos;
      periodCalls += calls;
      if (periodNanos >= (onTrial ? TRIAL_NANOS : reignNanos)) {
        endPeriod((double) periodNanos / periodCalls);
      }
    }
  }

  private void endPeriod(double cost) {
    periodNanos = 0;
    periodCalls = 0;
    periodBatches = 0;
    if (!onTrial && !useGraphs && cost < shortestParallelCallNanos) {
      return;
    }
    if (!onTrial) {
      reigningNanosPerCall = cost;
      useGraphs = !useGraphs;
    } else if (cost < reigningNanosPerCall) {
      reignNanos = SHORTEST_REIGN_NANOS;
    } else {
      double lostNanos = TRIAL_NANOS * (1 - reigningNanosPerCall / cost);
      reignNanos =
          Math.min(
              LONGEST_REIGN_NANOS, Math.max(2 * reignNanos, (long) (lostNanos * REIGN_PER_LOSS)));
      useGraphs = !useGraphs;
    }
    onTrial = !onTrial;
  }
}
