package io.dgcc.storage.table;

import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.value.KeyBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One worker's way to the rows. It changes them in place and keeps undo records until {@link
 * #commit}, which runs between batches and is the only place where space is freed.
 */
public final class RowWriter {
  private static final int ALLOCATED = 0;
  private static final int DELETED = 1;
  private static final int WROTE = 2;
  private static final int LINKED = 3;
  private static final int UNLINKED = 4;
  private static final int FIRST_CAPACITY = 256;
  private static final int KEPT_CAPACITY = 1 << 18;

  private final int worker;
  private final KeyBuffer scratch = new KeyBuffer();
  private final List<Sequence> counters = new ArrayList<>();
  private AccessGuard guard = AccessGuard.NONE;

  // A record is a kind, a table, a slot, a column or index number, and the cell that was replaced.
  private Table[] tables = new Table[FIRST_CAPACITY];
  private long[] headers = new long[FIRST_CAPACITY];
  private long[] cells = new long[FIRST_CAPACITY];
  private int size;

  public RowWriter(int worker) {
    this.worker = worker;
  }

  public void guard(AccessGuard next) {
    guard = next;
  }

  public @Nullable Object read(Table table, int slot, int column) {
    assert guard.allows(table, slot, AccessGuard.columnSet(column), false) : stray(table, column);
    return table.rows().get(slot, column);
  }

  /** Asserts that the piece may see that this row exists. */
  public void found(Table table, int slot) {
    assert guard.allows(table, slot, AccessGuard.EXISTENCE, false) : stray(table, -1);
  }

  /** Stores a row from {@code values[offset]} on. It is in no index until it is {@link #link}ed. */
  public int insert(Table table, @Nullable Object[] values, int offset) {
    RowStore rows = table.rows();
    int slot = rows.allocate(worker);
    record(ALLOCATED, table, slot, 0, 0);
    for (int column = 0; column < rows.width(); column++) {
      rows.setCell(slot, column, rows.encode(values[offset + column], column, worker));
    }
    assert guard.allows(table, slot, AccessGuard.WHOLE_ROW, true) : stray(table, -1);
    return slot;
  }

  /** Sets a column that is not in the primary key, while the row is out of its other indexes. */
  public void write(Table table, int slot, int column, @Nullable Object value) {
    assert guard.allows(table, slot, AccessGuard.columnSet(column), true) : stray(table, column);
    RowStore rows = table.rows();
    long cell = rows.encode(value, column, worker);
    record(WROTE, table, slot, column, rows.cell(slot, column));
    rows.setCell(slot, column, cell);
  }

  public void delete(Table table, int slot) {
    assert guard.allows(table, slot, AccessGuard.WHOLE_ROW, true) : stray(table, -1);
    for (int index = 0; index < table.indexes().size(); index++) {
      unlink(table, index, slot);
    }
    int marker = table.primary().column(0);
    record(DELETED, table, slot, marker, table.rows().cell(slot, marker));
    table.rows().setCell(slot, marker, 0);
  }

  /** Puts a row in the table's index of that number, or fails with a duplicate key. */
  public void link(Table table, int index, int slot) {
    assert mayReadKey(table, index, slot) : stray(table, -1);
    table.link(table.indexes().get(index), slot, scratch);
    record(LINKED, table, slot, index, 0);
  }

  public void unlink(Table table, int index, int slot) {
    assert mayReadKey(table, index, slot) : stray(table, -1);
    table.indexes().get(index).unlink(slot, scratch);
    record(UNLINKED, table, slot, index, 0);
  }

  private boolean mayReadKey(Table table, int index, int slot) {
    return index == 0
        || Arrays.stream(table.indexes().get(index).columns())
            .allMatch(column -> guard.allows(table, slot, AccessGuard.columnSet(column), false));
  }

  /** Notes that a counter is about to move, so that the batch can settle or rewind it. */
  public Sequence touch(Sequence counter) {
    if (!counters.contains(counter)) {
      counters.add(counter);
    }
    return counter;
  }

  /** The counters touched since the last commit. */
  public List<Sequence> counters() {
    return counters;
  }

  /** A place in the undo log to roll back to. */
  public int mark() {
    return size;
  }

  /**
   * Undoes the records from mark {@code from} to mark {@code to}, last first. Each becomes a note
   * of the space that it leaves behind, so undoing it again does nothing.
   */
  public void undo(int from, int to) {
    for (int i = to - 1; i >= from; i--) {
      long header = headers[i];
      if (header < 0) {
        continue;
      }
      Table table = tables[i];
      RowStore rows = table.rows();
      int slot = (int) header;
      int part = part(header);
      switch (kind(header)) {
        case ALLOCATED, DELETED, WROTE -> {
          // An abandoned row loses its first key cell, as a deleted one does.
          int column = kind(header) == ALLOCATED ? table.primary().column(0) : part;
          long abandoned = rows.cell(slot, column);
          rows.setCell(slot, column, cells[i]);
          cells[i] = abandoned;
        }
        case LINKED -> table.indexes().get(part).unlink(slot, scratch);
        default -> table.link(table.indexes().get(part), slot, scratch);
      }
      headers[i] = header | Long.MIN_VALUE;
    }
  }

  /** Forgets the undo records and frees what they kept alive. No piece may be running. */
  public void commit() {
    for (int i = 0; i < size; i++) {
      long header = headers[i];
      if (RowStore.ownsSpace(cells[i])) {
        tables[i].rows().freeCell(cells[i]);
      }
      if (kind(header) == (header < 0 ? ALLOCATED : DELETED)) {
        tables[i].rows().freeRow((int) header);
      }
    }
    if (size > KEPT_CAPACITY) {
      resize(FIRST_CAPACITY);
    }
    Arrays.fill(tables, 0, Math.min(size, tables.length), null);
    size = 0;
    if (!counters.isEmpty()) {
      counters.forEach(Sequence::settle);
      counters.clear();
    }
  }

  private void record(int kind, Table table, int slot, int part, long cell) {
    if (size == headers.length) {
      resize(size * 2);
    }
    tables[size] = table;
    headers[size] = (long) kind << 56 | (long) part << 32 | slot;
    cells[size++] = cell;
  }

  private void resize(int capacity) {
    tables = Arrays.copyOf(tables, capacity);
    headers = Arrays.copyOf(headers, capacity);
    cells = Arrays.copyOf(cells, capacity);
  }

  private static int kind(long header) {
    return (int) (header >>> 56) & 0x7F;
  }

  private static int part(long header) {
    return (int) (header >>> 32) & 0xFFFFFF;
  }

  private static String stray(Table table, int column) {
    return "A piece strayed from its conflict keys: " + table.spec().name() + ", column " + column;
  }
}
