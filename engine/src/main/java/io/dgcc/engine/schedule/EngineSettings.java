package io.dgcc.engine.schedule;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.schedule.Tuner.Method;
import java.util.List;

/**
 * What is fixed when a database opens.
 *
 * @param latencyTargetMillis what the batch limit is tuned toward; 0 keeps it at {@code maxBatch}
 * @param maxMemoryBytes the limit on rows and indexes
 * @param maxVersionBytes the limit on what is kept for snapshots
 * @param compileAfter how many times a routine is interpreted before it gets generated code; -1 for
 *     ever
 */
public record EngineSettings(
    int workers,
    int maxBatch,
    double latencyTargetMillis,
    Execution execution,
    long maxMemoryBytes,
    long maxVersionBytes,
    int compileAfter) {
  public static final int MOST_WORKERS = 256;
  public static final int LARGEST_BATCH = 100_000;

  /** How batches run. The answers are the same either way. */
  public enum Execution {
    /** In whichever way is measured to be fastest. */
    AUTO(Method.SERIAL, Method.CALLS, Method.PIECES),
    /**
     * As the faster kind of graph, wherever possible; no caller runs its own auto-committed call.
     */
    GRAPH(Method.CALLS, Method.PIECES),
    /** The same, always with whole calls as vertices. */
    CALLS(Method.CALLS),
    /** The same, always with pieces. */
    PIECES(Method.PIECES),
    SERIAL(Method.SERIAL);

    private final ImmutableList<Method> methods;

    Execution(Method... methods) {
      this.methods = ImmutableList.copyOf(methods);
    }

    boolean forcesGraphs() {
      return !methods.contains(Method.SERIAL);
    }
  }

  /** What one statement may keep in memory. */
  long workingBytes() {
    return maxMemoryBytes / 4;
  }

  /** The limit on old versions that goes with a limit on rows. */
  public static long versionBytesFor(long maxMemoryBytes) {
    return maxMemoryBytes / 4;
  }

  List<Method> methods() {
    return execution == Execution.AUTO && workers == 1
        ? Execution.SERIAL.methods
        : execution.methods;
  }

  public static EngineSettings defaults() {
    Runtime runtime = Runtime.getRuntime();
    long maxMemoryBytes = runtime.maxMemory() / 10 * 7;
    return new EngineSettings(
        Math.min(runtime.availableProcessors(), MOST_WORKERS),
        2_000,
        20,
        Execution.AUTO,
        maxMemoryBytes,
        versionBytesFor(maxMemoryBytes),
        500);
  }
}
