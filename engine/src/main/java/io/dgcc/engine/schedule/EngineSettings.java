package io.dgcc.engine.schedule;

/**
 * What is fixed when a database opens.
 *
 * @param latencyTargetMillis what the batch limit is tuned toward; 0 keeps it at {@code maxBatch}
 * @param maxMemoryBytes the limit on rows and indexes
 * @param compileAfter how many times a routine is interpreted before it gets generated code; -1 for
 *     ever
 */
public record EngineSettings(
    int workers,
    int maxBatch,
    double latencyTargetMillis,
    Execution execution,
    long maxMemoryBytes,
    int compileAfter) {
  public static final int MOST_WORKERS = 256;
  public static final int LARGEST_BATCH = 100_000;

  /** How batches run. The answers are the same either way. */
  public enum Execution {
    /** As graphs where that is measured to be faster. */
    AUTO,
    /** As graphs wherever possible; no caller runs its own auto-committed call. */
    GRAPH,
    SERIAL
  }

  public static EngineSettings defaults() {
    Runtime runtime = Runtime.getRuntime();
    return new EngineSettings(
        Math.min(runtime.availableProcessors(), MOST_WORKERS),
        2_000,
        20,
        Execution.AUTO,
        runtime.maxMemory() / 10 * 7,
        500);
  }
}
