package io.dgcc.engine.vector;

import io.dgcc.storage.error.SqlState;

/**
 * Numbers from 0 by their hashes, with open addressing. Its user tells apart those that collide.
 */
abstract class HashSlots {
  /** Nothing that is seen depends on a hash, and nobody can choose keys that collide. */
  static final long SEED = System.nanoTime();

  /** The high half of a hash over a number plus one, or zero. At most half are in use. */
  long[] entries = new long[8];

  int size;

  static int home(long hash, int mask) {
    return (int) (hash >>> 32) & mask;
  }

  /** Gives the next number to a hash, at the empty place where its search ended. */
  final int occupy(int place, long hash) {
    entries[place] = hash >>> 32 << 32 | ++size;
    if (size > entries.length / 2) {
      grow();
    }
    return size - 1;
  }

  private void grow() {
    if (entries.length >= 1 << 29) {
      throw SqlState.MEMORY_LIMIT.error(
          "A hash table of the statement has more than " + (size - 1) + " keys; narrow it");
    }
    long[] grown = new long[entries.length * (entries.length < 1 << 14 ? 4 : 2)];
    int mask = grown.length - 1;
    for (long entry : entries) {
      if (entry != 0) {
        int place = home(entry, mask);
        while (grown[place] != 0) {
          place = (place + 1) & mask;
        }
        grown[place] = entry;
      }
    }
    entries = grown;
  }
}
