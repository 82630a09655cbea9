package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.row.RowSnapshot;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.value.KeyBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One worker's way to the rows. It changes them in place and keeps undo records until {@link
 * #commit}, which runs between batches and is the only place where space is freed.
 *
 * <p>The engine has no subclass, so its calls here are direct. The benchmarks' baseline protocols
 * extend it, and rely on every access to a row passing through a method that they override.
 */
public class RowWriter {
  private static final int ALLOCATED = 0;
  private static final int DELETED = 1;
  private static final int WROTE = 2;
  private static final int LINKED = 3;
  private static final int UNLINKED = 4;
  private static final int RECORD_BYTES = 20;
  private static final int FIRST_CAPACITY = 256;
  private static final int KEPT_CAPACITY = 1 << 18;

  private final int worker;
  private final KeyBuffer scratch = new KeyBuffer();
  private AccessGuard guard = AccessGuard.NONE;
  private @Nullable KeyClaims claims;
  private boolean digesting;
  private long digest;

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

  /** Reports every key that is about to be used to {@code next}, or to nobody. */
  public void claimWith(@Nullable KeyClaims next) {
    claims = next;
  }

  /** Starts or stops adding each change to the {@link #digest}. */
  public void digest(boolean on) {
    digesting = on;
  }

  /** The sum of a hash of every change made so far, undone or not. It ignores memory layout. */
  public long digest() {
    return digest;
  }

  /** {@link Index#find}, for a reader of these columns. */
  public int find(Table table, Index index, @Nullable Object[] values, int offset, long columns) {
    if (claims != null) {
      index.writeKey(values, offset, index.width(), scratch);
      claims.point(index, scratch, columns | AccessGuard.EXISTENCE, 0);
    }
    int slot = index.find(values, offset);
    if (slot >= 0) {
      found(table, index, slot, columns);
    }
    return slot;
  }

  /** Announces a scan of these columns. Each row that the cursor gives must be {@link #found}. */
  public Cursor scan(Index index, Cursor cursor, long columns) {
    if (claims != null) {
      claims.range(index, cursor.low(), cursor.high(), columns | AccessGuard.EXISTENCE);
    }
    return cursor;
  }

  /** Announces that these columns of a row, reached through this index, will be read. */
  public void found(Table table, Index index, int slot, long columns) {
    assert guard.allows(table, slot, AccessGuard.EXISTENCE, false) : stray(table, -1);
    if (claims != null && !index.isPrimary()) {
      claim(table.primary(), slot, columns | AccessGuard.EXISTENCE, 0);
    }
  }

  /** Claims a row as {@code FOR UPDATE} does. */
  public void hold(Table table, int slot) {
    claim(table.primary(), slot, AccessGuard.WHOLE_ROW, ~AccessGuard.EXISTENCE);
  }

  /** Claims all of a table, as DDL does. */
  public void hold(Table table) {
    if (claims != null) {
      claims.table(table);
    }
  }

  private void claim(Index index, int slot, long reads, long writes) {
    if (claims != null) {
      index.readKey(slot, scratch);
      claims.point(index, scratch, reads, writes);
    }
  }

  /** Stores a row from {@code values[offset]} on. It is in no index until it is {@link #link}ed. */
  public int insert(Table table, @Nullable Object[] values, int offset) {
    reserve(table);
    RowStore rows = table.rows();
    int slot = rows.allocate(worker);
    // Undone, the row loses its first key cell, as a deleted one does.
    record(ALLOCATED, table, slot, table.primary().column(0), 0);
    for (int column = 0; column < rows.width(); column++) {
      rows.setCell(slot, column, rows.encode(values[offset + column], column, worker));
    }
    assert guard.allows(table, slot, AccessGuard.WHOLE_ROW, true) : stray(table, -1);
    if (digesting) {
      long row = EffectDigest.ofRow(table, slot);
      for (int column = 0; column < rows.width(); column++) {
        digest += EffectDigest.ofChange(row, column, values[offset + column]);
      }
    }
    return slot;
  }

  /** Sets a column that is not in the primary key, while the row is out of its other indexes. */
  public void write(Table table, int slot, int column, @Nullable Object value) {
    assert guard.allows(table, slot, AccessGuard.columnSet(column), true) : stray(table, column);
    claim(table.primary(), slot, AccessGuard.WHOLE_ROW, AccessGuard.columnSet(column));
    if (digesting) {
      digest += EffectDigest.ofChange(EffectDigest.ofRow(table, slot), column, value);
    }
    reserve(table);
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
    if (digesting) {
      digest += EffectDigest.ofChange(EffectDigest.ofRow(table, slot), EffectDigest.DELETED, null);
    }
    reserve(table);
    int marker = table.primary().column(0);
    record(DELETED, table, slot, marker, table.rows().cell(slot, marker));
    table.rows().setCell(slot, marker, 0);
  }

  /** Puts a row in the table's index of that number, or fails with a duplicate key. */
  public void link(Table table, int index, int slot) {
    assert mayReadKey(table, index, slot) : stray(table, -1);
    claim(table.indexes().get(index), slot, 0, AccessGuard.WHOLE_ROW);
    reserve(table);
    table.link(table.indexes().get(index), slot, scratch);
    record(LINKED, table, slot, index, 0);
  }

  public void unlink(Table table, int index, int slot) {
    assert mayReadKey(table, index, slot) : stray(table, -1);
    claim(table.indexes().get(index), slot, 0, AccessGuard.WHOLE_ROW);
    reserve(table);
    table.indexes().get(index).unlink(slot, scratch);
    record(UNLINKED, table, slot, index, 0);
  }

  private boolean mayReadKey(Table table, int index, int slot) {
    return index == 0
        || Arrays.stream(table.indexes().get(index).columns())
            .allMatch(column -> guard.allows(table, slot, AccessGuard.columnSet(column), false));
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
          long abandoned = rows.cell(slot, part);
          rows.setCell(slot, part, cells[i]);
          cells[i] = abandoned;
        }
        case LINKED -> table.indexes().get(part).unlink(slot, scratch);
        default -> table.link(table.indexes().get(part), slot, scratch);
      }
      headers[i] = header | Long.MIN_VALUE;
    }
  }

  /** Undoes this writer's changes in the snapshots alone. */
  void leaveOutOf(Map<RowStore, RowSnapshot> snapshots) {
    for (int i = size - 1; i >= 0; i--) {
      long header = headers[i];
      if (header >= 0 && kind(header) <= WROTE) {
        requireNonNull(snapshots.get(tables[i].rows()))
            .override((int) header, part(header), cells[i]);
      }
    }
  }

  /** The net effect of the records from this mark on, which nothing else may have overwritten. */
  public List<RowChange> changes(int from) {
    // The rows that were added, as a bit for each of 64 neighbouring slots.
    record Slots(RowStore rows, int word) {}
    Map<Slots, Long> added = new HashMap<>();
    List<RowChange> changes = new ChangeList();
    for (int i = from; i < size; i++) {
      long header = headers[i];
      if (header < 0 || kind(header) > WROTE) {
        continue;
      }
      Table table = tables[i];
      RowStore rows = table.rows();
      QualifiedName name = table.spec().name();
      int slot = (int) header;
      boolean alive = rows.cell(slot, table.primary().column(0)) != 0;
      if (kind(header) == ALLOCATED) {
        added.merge(new Slots(rows, slot / Long.SIZE), 1L << slot, (a, b) -> a | b);
        if (alive) {
          changes.add(new RowChange.Insert(name, table.row(slot)));
        }
      } else if ((added.getOrDefault(new Slots(rows, slot / Long.SIZE), 0L) & 1L << slot) == 0) {
        @Nullable Object[] key = table.key(slot);
        if (kind(header) == DELETED) {
          key[0] = rows.decode(cells[i], part(header));
          changes.add(new RowChange.Delete(name, key));
        } else if (alive) {
          changes.add(new RowChange.Update(name, key, part(header), rows.get(slot, part(header))));
        }
      }
    }
    return changes;
  }

  /** Forgets the undo records and frees what they kept alive. No piece may be running. */
  public void commit() {
    for (int i = 0; i < size; i++) {
      long header = headers[i];
      if (RowStore.ownsSpace(cells[i])) {
        tables[i].rows().freeCell((int) header, part(header), cells[i]);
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
  }

  /**
   * Makes room for a record before the change is made, so that a refusal leaves nothing half done.
   */
  private void reserve(Table table) {
    if (size == cells.length) {
      grow(table.rows().budget());
    }
  }

  private void grow(MemoryBudget budget) {
    // Measured against the heap, not the database's limit, so that a full database can still
    // delete.
    long roomBytes = Runtime.getRuntime().maxMemory() - budget.usedBytes();
    long capacity = size + (long) size / 2;
    if (size >= KEPT_CAPACITY && capacity > Math.min(roomBytes / 3 / RECORD_BYTES, 1 << 30)) {
      throw SqlState.MEMORY_LIMIT.error(
          "There is no memory to undo more than " + size + " changes; commit in smaller steps");
    }
    resize((int) capacity);
  }

  private void record(int kind, Table table, int slot, int part, long cell) {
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
