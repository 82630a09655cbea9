package io.dgcc.engine.vector;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.row.TextSlice;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A stable sort of rows that are held as vectors. It sorts by one long at a time: a number, or
 * seven characters of a text. Each run that is left equal is then sorted by the next.
 */
public final class RowSorter {
  private static final int FEW_ROWS = 48;
  private static final int MANY_ROWS = 1 << 12;
  private static final int CHUNK = 7;

  /** One item of an ORDER BY. */
  public record By(Vector values, DataType type, boolean descending, boolean nullsFirst) {}

  /** Rows that are equal before an item, and in so many of its first characters. */
  private record Run(int from, int to, int item, int depth) {}

  private final List<By> items;
  private final int[] rows;
  private final long[] keys;
  private final int[] spareRows;
  private final long[] spareKeys;
  private final IntConsumer progress;
  private final ArrayDeque<Run> runs = new ArrayDeque<>();
  private final TextSlice slice = new TextSlice();

  private RowSorter(List<By> items, int size, IntConsumer progress) {
    this.items = items;
    this.progress = progress;
    rows = Picks.range(0, size);
    keys = new long[size];
    spareRows = new int[size];
    spareKeys = new long[size];
  }

  /**
   * The rows in order. It tells {@code progress} how many steps it takes, so that it can be
   * stopped.
   */
  public static int[] sort(List<By> items, int size, IntConsumer progress) {
    RowSorter sorter = new RowSorter(items, size, progress);
    sorter.later(0, size, 0, 0);
    while (!sorter.runs.isEmpty()) {
      sorter.sort(sorter.runs.pop());
    }
    return sorter.rows;
  }

  /** What a sort of so many rows needs beside them. */
  public static long sizeBytes(int size) {
    return 2L * (Integer.BYTES + Long.BYTES) * size;
  }

  private void later(int from, int to, int item, int depth) {
    if (to - from > 1 && item < items.size()) {
      runs.push(new Run(from, to, item, depth));
    }
  }

  private void sort(Run whole) {
    progress.accept(whole.to - whole.from);
    By by = items.get(whole.item);
    Run run = whole.depth == 0 ? withoutNulls(whole, by) : whole;
    boolean text = !(by.values instanceof LongVector);
    if (by.values instanceof LongVector numbers) {
      long[] values = numbers.values();
      for (int i = run.from; i < run.to; i++) {
        keys[i] = values[rows[i]];
      }
    } else if (!readChunks(run, by)) {
      sortBoxed(run, by);
      return;
    }
    long flip = by.descending ? -1 : 0;
    for (int i = run.from; i < run.to; i++) {
      keys[i] ^= flip;
    }
    sortByKeys(run.from, run.to);
    for (int start = run.from, end = start; start < run.to; start = end) {
      while (end < run.to && keys[end] == keys[start]) {
        end++;
      }
      boolean goesOn = text && (byte) (keys[start] ^ flip) > CHUNK;
      later(start, end, goesOn ? run.item : run.item + 1, goesOn ? run.depth + CHUNK : 0);
    }
  }

  /** Moves the nulls to their end of a run, and returns the rest. */
  private Run withoutNulls(Run run, By by) {
    int nulls = 0;
    for (int i = run.from; i < run.to; i++) {
      int row = rows[i];
      if (by.values.isNull(row)) {
        spareRows[nulls++] = row;
      } else {
        rows[i - nulls] = row;
      }
    }
    if (nulls == 0) {
      return run;
    }
    int first = by.nullsFirst ? run.from : run.to - nulls;
    int rest = by.nullsFirst ? run.from + nulls : run.from;
    int others = run.to - run.from - nulls;
    System.arraycopy(rows, run.from, rows, rest, others);
    System.arraycopy(spareRows, 0, rows, first, nulls);
    later(first, first + nulls, run.item + 1, 0);
    return new Run(rest, rest + others, run.item, 0);
  }

  /** Makes each key the next characters, over a byte that says how many are left, up to eight. */
  private boolean readChunks(Run run, By by) {
    if (!VectorOrder.comparesAsBytes(by.type)) {
      return false;
    }
    for (int i = run.from; i < run.to; i++) {
      if (!by.values.show(rows[i], slice)) {
        return false;
      }
      if (by.type.kind() == TypeKind.CHAR) {
        slice.dropPadding();
      }
      long characters = Long.reverseBytes(slice.wordAt(run.depth)) & ~0xFFL;
      keys[i] = (characters | Math.min(slice.length() - run.depth, CHUNK + 1)) ^ Long.MIN_VALUE;
    }
    return true;
  }

  private record Boxed(Object value, int row) {}

  private void sortBoxed(Run run, By by) {
    Comparator<Object> order =
        by.descending ? Ordering.of(by.type).reversed() : Ordering.of(by.type);
    Boxed[] boxed = new Boxed[run.to - run.from];
    Arrays.setAll(
        boxed,
        i -> new Boxed(requireNonNull(by.values.get(rows[run.from + i])), rows[run.from + i]));
    Arrays.sort(
        boxed,
        (a, b) -> {
          progress.accept(1);
          return order.compare(a.value, b.value);
        });
    for (int i = 0, start = 0; i < boxed.length; i++) {
      rows[run.from + i] = boxed[i].row;
      if (i + 1 == boxed.length || order.compare(boxed[i].value, boxed[i + 1].value) != 0) {
        later(run.from + start, run.from + i + 1, run.item + 1, 0);
        start = i + 1;
      }
    }
  }

  private void sortByKeys(int from, int to) {
    if (to - from <= FEW_ROWS) {
      insertionSort(from, to);
      return;
    }
    long least = keys[from];
    boolean sorted = true;
    for (int i = from + 1; i < to; i++) {
      least = Math.min(least, keys[i]);
      sorted &= keys[i - 1] <= keys[i];
    }
    long varying = 0;
    for (int i = from; !sorted && i < to; i++) {
      varying |= keys[i] - least;
    }
    int bits = to - from < MANY_ROWS ? 8 : 11;
    while (varying != 0) {
      int shift = Long.numberOfTrailingZeros(varying);
      distribute(from, to, least, shift, (1 << bits) - 1);
      varying &= ~(((1L << bits) - 1) << shift);
    }
  }

  /** One pass of a radix sort. */
  private void distribute(int from, int to, long least, int shift, int mask) {
    progress.accept(to - from);
    int[] starts = new int[mask + 2];
    for (int i = from; i < to; i++) {
      starts[((int) ((keys[i] - least) >>> shift) & mask) + 1]++;
    }
    for (int digit = 0; digit < mask; digit++) {
      starts[digit + 1] += starts[digit];
    }
    for (int i = from; i < to; i++) {
      int place = starts[(int) ((keys[i] - least) >>> shift) & mask]++;
      spareKeys[place] = keys[i];
      spareRows[place] = rows[i];
    }
    System.arraycopy(spareKeys, 0, keys, from, to - from);
    System.arraycopy(spareRows, 0, rows, from, to - from);
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long key = keys[i];
      int row = rows[i];
      int place = i;
      for (; place > from && keys[place - 1] > key; place--) {
        keys[place] = keys[place - 1];
        rows[place] = rows[place - 1];
      }
      keys[place] = key;
      rows[place] = row;
    }
  }
}
