package io.dgcc.storage.version;

import io.dgcc.storage.row.RowStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The long values that commits have overwritten since the last sweep. Nearly all are freed with no
 * snapshot open, so they become {@link Relic}s only if there is one.
 */
final class OldValues {
  /** Hears of a value, with the stamp at which its commit began. */
  interface Taker {
    void take(long began, RowStore rows, int slot, int column, long cell, int bytes);
  }

  private static final int WORDS = 4;
  private static final int FIRST_WORDS = 64 * WORDS;
  private static final int KEPT_WORDS = 4096 * WORDS;

  private final List<RowStore> stores = new ArrayList<>();
  private long[] words = new long[FIRST_WORDS];
  private int size;

  void add(long began, RowStore rows, int slot, int column, long cell, long bytes) {
    if (size == words.length) {
      words = Arrays.copyOf(words, size / WORDS * 3 / 2 * WORDS);
    }
    int store = stores.lastIndexOf(rows);
    if (store < 0) {
      store = stores.size();
      stores.add(rows);
    }
    words[size] = began;
    words[size + 1] = (long) store << Integer.SIZE | slot;
    words[size + 2] = (long) column << Integer.SIZE | bytes;
    words[size + 3] = cell;
    size += WORDS;
  }

  /** Hands over every value, and is then empty. */
  void drainTo(Taker taker) {
    for (int at = 0; at < size; at += WORDS) {
      long row = words[at + 1];
      long place = words[at + 2];
      taker.take(
          words[at],
          stores.get((int) (row >>> Integer.SIZE)),
          (int) row,
          (int) (place >>> Integer.SIZE),
          words[at + 3],
          (int) place);
    }
    size = 0;
    stores.clear();
    if (words.length > KEPT_WORDS) {
      words = new long[FIRST_WORDS];
    }
  }
}
