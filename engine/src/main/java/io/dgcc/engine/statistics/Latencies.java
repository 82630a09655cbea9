package io.dgcc.engine.statistics;

/** Counts durations in buckets that are at most an eighth wide. Any thread may use it. */
final class Latencies {
  private static final int FINE_BITS = 3;

  private final long[] counts = new long[Long.SIZE << FINE_BITS];
  private long total;

  synchronized void add(long nanos, int weight) {
    long value = Math.max(nanos, 1 << FINE_BITS);
    int shift = Long.SIZE - 1 - Long.numberOfLeadingZeros(value) - FINE_BITS;
    counts[(shift << FINE_BITS) + (int) (value >>> shift) - (1 << FINE_BITS)] += weight;
    total += weight;
  }

  /** The duration that this fraction of the calls did not exceed; 0 if there were none. */
  synchronized long percentileNanos(double fraction) {
    long left = (long) Math.ceil(total * fraction);
    for (int bucket = 0; left > 0; bucket++) {
      left -= counts[bucket];
      if (left <= 0) {
        long leading = (1L << FINE_BITS) + (bucket & ((1 << FINE_BITS) - 1)) + 1;
        return leading << (bucket >>> FINE_BITS);
      }
    }
    return 0;
  }
}
