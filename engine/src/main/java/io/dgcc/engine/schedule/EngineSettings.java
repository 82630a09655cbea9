package io.dgcc.engine.schedule;

import io.dgcc.engine.graph.Graph;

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
    /** Serially or as graphs, whichever is measured to be faster. */
    AUTO(Graph.Grain.MEASURED),
    /** As graphs wherever possible; no caller runs its own auto-committed call. */
    GRAPH(Graph.Grain.MEASURED),
    /** The same, with no call cut into pieces. */
    CALLS(Graph.Grain.CALLS),
    /** The same, with every call cut that can be. */
    PIECES(Graph.Grain.PIECES),
    SERIAL(Graph.Grain.CALLS);

    final Graph.Grain grain;

    Execution(Graph.Grain grain) {
      this.grain = grain;
    }

    boolean forcesGraphs() {
      return this != AUTO && this != SERIAL;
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

  Tuner.Graphs graphs() {
    if (execution.forcesGraphs()) {
      return Tuner.Graphs.ALWAYS;
    }
    return execution == Execution.AUTO && workers > 1
        ? Tuner.Graphs.WHEN_FASTER
        : Tuner.Graphs.NEVER;
  }

  /**
   * How many workers run at once. More than there are cores would only take turns, in the middle of
   * one another's tasks.
   */
  int activeWorkers() {
    return Math.min(workers, Math.max(2, Runtime.getRuntime().availableProcessors()));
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
