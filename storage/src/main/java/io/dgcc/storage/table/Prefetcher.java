package io.dgcc.storage.table;

import io.dgcc.storage.index.HashIndex;
import io.dgcc.storage.row.RowStore;
import java.util.Arrays;

/**
 * Brings rows into the processor's cache before they are used. A look-up waits for memory three
 * times in a row: for the hash table, the row, and a long value. Done for many rows in tight
 * passes, those waits overlap. What is read is thrown away, so it needs no conflict key. One thread
 * owns it.
 */
public final class Prefetcher {
  private static final int CAPACITY = 32;
  private static final HashIndex.Matcher ANY_ROW = (slot, values, offset) -> true;
  private static final Object[] NO_KEY = {};

  private final Table[] tables = new Table[CAPACITY];
  private final long[] hashes = new long[CAPACITY];
  private final long[] columnSets = new long[CAPACITY];
  private final int[] slots = new int[CAPACITY];
  private int size;

  @SuppressWarnings("unused") // Written so that the compiler keeps the reads.
  private long sink;

  public boolean isFull() {
    return size == CAPACITY;
  }

  /** Asks for these columns of the row whose primary key has this hash, if there is room. */
  public void add(Table table, long hash, long columns) {
    if (size < CAPACITY && table.rows().isLarge()) {
      tables[size] = table;
      hashes[size] = hash;
      columnSets[size++] = columns;
    }
  }

  public void fetch() {
    long sum = 0;
    for (int i = 0; i < size; i++) {
      sum += tables[i].primary().points().touch(hashes[i]);
    }
    for (int i = 0; i < size; i++) {
      slots[i] = tables[i].primary().points().find(hashes[i], ANY_ROW, NO_KEY, 0);
    }
    for (int i = 0; i < size; i++) {
      if (slots[i] >= 0) {
        RowStore rows = tables[i].rows();
        sum += rows.cell(slots[i], 0) + rows.cell(slots[i], lastColumn(i));
      }
    }
    for (int i = 0; i < size; i++) {
      if (slots[i] >= 0) {
        sum += tables[i].rows().touch(slots[i], lastColumn(i));
      }
    }
    sink = sum;
    Arrays.fill(tables, 0, size, null);
    size = 0;
  }

  private int lastColumn(int i) {
    int last = Long.SIZE - 2 - Long.numberOfLeadingZeros(columnSets[i]);
    return Math.max(0, Math.min(last, tables[i].rows().width() - 1));
  }
}
