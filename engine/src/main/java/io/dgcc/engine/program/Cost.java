package io.dgcc.engine.program;

/**
 * How long a program's calls take in a graph, by a sample, and into how many pieces they fall. Any
 * thread may read and write it. A race only makes an estimate a little worse.
 */
public final class Cost {
  /** What a piece must save, over all the workers that it lets run beside it. */
  private static final int PIECE_NANOS = 5_000;

  private static final int CALLS_PER_COUNT = 1_024;
  private static final int SMOOTHING_SHIFT = 4;

  /** A pause of the thread or of the JVM must not count for much. */
  private static final int MOST_GROWTH = 4;

  private static final int LONGEST_NANOS = 1 << 28;

  private int callNanos = 1_000;
  private int pieces = 1;
  private int callsToCount;

  public int callNanos() {
    return callNanos;
  }

  public void ran(long nanos) {
    int known = callNanos;
    long seen = Math.min(Math.max(nanos, 1), Math.min((long) MOST_GROWTH * known, LONGEST_NANOS));
    callNanos = Math.max(1 << SMOOTHING_SHIFT, known + (int) ((seen - known) >> SMOOTHING_SHIFT));
  }

  /** Whether this call's pieces should be {@link #counted}. */
  public boolean wantsCount(int workers) {
    return isLong(2, workers) && --callsToCount < 0;
  }

  public void counted(int count) {
    pieces = Math.max(1, count);
    callsToCount = CALLS_PER_COUNT;
  }

  public boolean paysToCut(int workers) {
    return pieces > 1 && isLong(pieces, workers);
  }

  private boolean isLong(int pieceCount, int workers) {
    return (long) callNanos * (workers - 1) >= (long) PIECE_NANOS * pieceCount;
  }
}
