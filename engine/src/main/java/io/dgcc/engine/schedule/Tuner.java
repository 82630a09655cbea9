package io.dgcc.engine.schedule;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the batch limit, and the way to run batches, from the times of recent ones.
 *
 * <p>A call waits for the batch ahead of it and for its own, so the limit aims a batch at a
 * fraction of the latency target. Which way is fastest depends on the workload and on what else
 * uses the cores, so one reigns and the others get a short trial now and then.
 */
public final class Tuner {
  /** The ways to run a batch. */
  public enum Method {
    SERIAL,
    CALLS,
    PIECES;

    /** Whether calls of this length could pay for the method's graph. */
    boolean mayPay(double callNanos, int workers) {
      return switch (this) {
        case SERIAL -> true;
        case CALLS -> callNanos * workers >= CALL_GRAPH_NANOS;
        // Pieces cost several times more, and need both spare workers and work for them.
        case PIECES -> callNanos * (workers - 1) * (workers - 1) >= PIECE_GRAPH_NANOS;
      };
    }
  }

  /** A smaller batch never pays for a graph. */
  public static final int SMALLEST_GRAPH = 32;

  private static final int BATCHES_PER_TARGET = 4;
  private static final long CALL_GRAPH_NANOS = 2_000;
  private static final long PIECE_GRAPH_NANOS = 60_000;

  /** What a challenger must save, so that noise does not change the method. */
  private static final double MARGIN = 0.03;

  private static final double SMOOTHING = 0.2;
  private static final long TRIAL_NANOS = 40_000_000;

  /** Batches that are not timed after a change of method, while caches and the pipeline fill. */
  private static final int SETTLING_BATCHES = 2;

  private static final long SHORTEST_REIGN_NANOS = 100_000_000;
  private static final long LONGEST_REIGN_NANOS = 1_500_000_000;
  private static final int REIGN_PER_LOSS = 50;

  private final List<Method> methods;
  private final int workers;
  private final int maxBatch;
  private final long latencyTargetNanos;

  private volatile int batchLimit;
  private volatile Method method;

  // Only the thread that runs a batch touches these.
  private double nanosPerCall;
  private Method reigning;
  private int lastTried;
  private long reignNanos = SHORTEST_REIGN_NANOS;
  private long periodNanos;
  private long periodCalls;
  private int periodBatches;
  private double reigningNanosPerCall;
  private double trialNanosPerCall;
  private @Nullable Method contender;

  /**
   * Makes a tuner that starts with the first method, and keeps the limit at {@code maxBatch} if the
   * target is 0.
   */
  public Tuner(List<Method> methods, int maxBatch, long latencyTargetNanos, int workers) {
    this.methods = methods;
    this.workers = workers;
    this.maxBatch = maxBatch;
    this.latencyTargetNanos = latencyTargetNanos;
    batchLimit = maxBatch;
    reigning = methods.get(0);
    method = reigning;
  }

  public int batchLimit() {
    return batchLimit;
  }

  /** How to run a batch of this size. */
  public Method method(int calls) {
    return calls < SMALLEST_GRAPH && methods.contains(Method.SERIAL) ? Method.SERIAL : method;
  }

  /** Learns from a batch that kept the engine busy for this long. */
  public void ran(int calls, long nanos, Method used) {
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
    if (calls >= SMALLEST_GRAPH && used == method && ++periodBatches > SETTLING_BATCHES) {
      periodNanos += nanos;
      periodCalls += calls;
      if (periodNanos >= (method == reigning && contender == null ? reignNanos : TRIAL_NANOS)) {
        endPeriod((double) periodNanos / periodCalls);
      }
    }
  }

  /**
   * A challenger wins if it beats the reigning method's periods both before and after its trial.
   */
  private void endPeriod(double cost) {
    periodNanos = 0;
    periodCalls = 0;
    periodBatches = 0;
    if (method != reigning) {
      contender = cost < reigningNanosPerCall * (1 - MARGIN) ? method : null;
      trialNanosPerCall = cost;
      method = reigning;
      if (contender == null) {
        lengthenReign();
      }
    } else if (contender == null) {
      reigningNanosPerCall = cost;
      method = challenger(cost);
    } else {
      if (trialNanosPerCall < cost * (1 - MARGIN)) {
        reigning = contender;
        method = contender;
        reignNanos = SHORTEST_REIGN_NANOS;
      }
      contender = null;
    }
  }

  /** Keeps what trials lose to a small share of the time. */
  private void lengthenReign() {
    double lostNanos = TRIAL_NANOS * (1 - reigningNanosPerCall / trialNanosPerCall);
    reignNanos =
        Math.min(
            LONGEST_REIGN_NANOS, Math.max(2 * reignNanos, (long) (lostNanos * REIGN_PER_LOSS)));
  }

  /** The next method in turn that could win, or else the reigning one. */
  private Method challenger(double cost) {
    for (int i = 0; i < methods.size(); i++) {
      lastTried = (lastTried + 1) % methods.size();
      Method next = methods.get(lastTried);
      if (next != reigning && next.mayPay(cost, workers)) {
        return next;
      }
    }
    return reigning;
  }
}
