package io.dgcc.engine.graph;

/**
 * Tells the names that occur only once in a batch, most of them, from a table so small that it
 * stays in the cache. Such a key has no edges, and need not enter the far larger {@link
 * DominatingSets}.
 */
final class Repeats {
  /** Each name has two bits: that it was seen, and that it was seen again. */
  private static final int NAMES_PER_WORD = Long.SIZE / 2;

  private static final int ROOM_PER_NAME = 8;

  private final long[] words;

  Repeats(int names) {
    words = new long[Integer.highestOneBit(names / (NAMES_PER_WORD / ROOM_PER_NAME) + 1) * 2];
  }

  void add(long name) {
    long seen = 1L << shiftOf(name);
    words[wordOf(name)] |= seen | (words[wordOf(name)] & seen) << 1;
  }

  /** Whether the name may have been added more than once. */
  boolean has(long name) {
    return (words[wordOf(name)] >>> shiftOf(name) & 2) != 0;
  }

  private int wordOf(long name) {
    return (int) (name >>> Integer.SIZE) & (words.length - 1);
  }

  private static int shiftOf(long name) {
    return 2 * (int) (name >>> (Long.SIZE - 5));
  }
}
