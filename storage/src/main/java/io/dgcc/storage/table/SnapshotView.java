package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.index.AllEntries;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.index.HashIndex;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.value.KeyBuffer;
import io.dgcc.storage.value.ValueHash;
import io.dgcc.storage.version.Heads;
import io.dgcc.storage.version.Image;
import io.dgcc.storage.version.Snapshot;
import java.util.Arrays;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Finds and reads the rows of a {@link Snapshot}. It takes no key, and waits for nobody. */
public final class SnapshotView implements RowView, HashIndex.Matcher {
  private final Snapshot snapshot;
  private final KeyBuffer scratch = new KeyBuffer();
  private @Nullable ToLongFunction<Table> ownRows;
  private @Nullable Set<Table> readTables;

  /** Keeps the reads that only fetch memory from being optimized away. */
  @SuppressWarnings("UnusedVariable")
  private long touched;

  /** The primary key that is being looked up. */
  private @Nullable Index probed;

  public SnapshotView(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  /** The same view, for another thread. A set that tables are noted in must allow that. */
  public SnapshotView copy() {
    SnapshotView copy = new SnapshotView(snapshot.copy());
    copy.ownRows = ownRows;
    copy.readTables = readTables;
    return copy;
  }

  /** Says how to learn the number of rows that the snapshot's own draft adds to a table. */
  public void countOwnRowsWith(@Nullable ToLongFunction<Table> added) {
    ownRows = added;
  }

  /** Has the view add each table that is searched to a set, or to none. */
  public void noteTablesIn(@Nullable Set<Table> tables) {
    readTables = tables;
  }

  private void note(Table table) {
    if (readTables != null) {
      readTables.add(table);
    }
  }

  @Override
  public long cell(Table table, int slot, int column) {
    return snapshot.cell(table.rows(), slot, column);
  }

  @Override
  public int find(
      Table table,
      Index index,
      @Nullable Object[] key,
      int offset,
      long columns,
      boolean toChange) {
    note(table);
    HashIndex points = index.pointsSoon();
    if (points != null) {
      probed = index;
      int slot = points.find(index.hash(key, offset, index.width()), this, key, offset);
      probed = null;
      if (slot >= 0 || index.graveyard().isEmpty()) {
        return slot;
      }
    }
    return scan(Search.of(table, index, key, offset, index.width(), columns)).next();
  }

  @Override
  public boolean matches(int slot, @Nullable Object[] key, int offset) {
    Index index = requireNonNull(probed);
    for (int part = 0; part < index.width(); part++) {
      if (!index.isPart(
          part, snapshot.cell(index.rows(), slot, index.column(part)), key[offset + part])) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Walk scan(Search search) {
    return walk(search.table(), search.index(), search.cursor());
  }

  /** Takes over a cursor of an index that has not started. */
  public Walk walk(Table table, Index index, Cursor cursor) {
    note(table);
    return new Walk(index, cursor);
  }

  /** The rows of a range, one by one or many at once. */
  public final class Walk implements Slots {
    private final Index index;
    private final AllEntries entries;

    private Walk(Index index, Cursor cursor) {
      this.index = index;
      this.entries = new AllEntries(cursor, index.graveyard());
    }

    @Override
    public int next() {
      do {
        for (int slot = entries.next(); slot >= 0; slot = entries.next()) {
          if (belongs(index, entries, slot)) {
            entries.take();
            return slot;
          }
        }
      } while (entries.nextStretch());
      return -1;
    }

    /** Starts again, once the cursor has been {@link Index#aim}ed at another range. */
    public void restart() {
      entries.restart();
    }

    /** Fills an array from a place on. Returns where it stopped, which is short only at the end. */
    public int fill(int[] slots, int from, int to) {
      int at = from;
      while (at < to) {
        int unchanged =
            snapshot.countUnchanged(index.rows(), slots, at, entries.peek(slots, at, to - at));
        entries.skip(unchanged);
        at += unchanged;
        if (at < to) {
          int slot = next();
          if (slot < 0) {
            break;
          }
          slots[at++] = slot;
        }
      }
      return at;
    }
  }

  /** The cells of one column of some rows, and NULL for a slot of -1. */
  public long[] cells(Table table, int[] slots, int column) {
    return snapshot.cells(table.rows(), slots, column);
  }

  /**
   * Looks up many keys of a primary key of integers, in passes, so that the waits for memory
   * overlap.
   *
   * @param parts for each part of the key, its numbers; {@code Long.MIN_VALUE} for NULL
   * @return the slot of each key, or -1
   */
  public int[] findAll(Table table, long[][] parts, int count) {
    note(table);
    Index index = table.primary();
    int[] slots = new int[count];
    HashIndex points = index.pointsSoon();
    if (points == null) {
      Arrays.setAll(slots, row -> findOne(table, parts, row));
      return slots;
    }
    long[] hashes = new long[count];
    for (long[] part : parts) {
      for (int row = 0; row < count; row++) {
        hashes[row] = ValueHash.extend(hashes[row], part[row]);
      }
    }
    touched += points.touch(hashes, count);
    for (int row = 0; row < count; row++) {
      slots[row] = points.candidate(hashes[row]);
    }
    boolean anyBuried = !index.graveyard().isEmpty();
    for (int part = 0; part < parts.length; part++) {
      long[] cells = snapshot.cells(table.rows(), slots, index.column(part));
      long[] wanted = parts[part];
      for (int row = 0; row < count; row++) {
        if ((cells[row] != RowStore.cellOf(wanted[row]) || !RowStore.isInline(cells[row]))
            && (slots[row] >= 0 || (anyBuried && part == 0))) {
          slots[row] = findOne(table, parts, row);
        }
      }
    }
    return slots;
  }

  private int findOne(Table table, long[][] parts, int row) {
    Object[] key = new Object[parts.length];
    for (int part = 0; part < key.length; part++) {
      if (parts[part][row] == Long.MIN_VALUE) {
        return -1;
      }
      key[part] = parts[part][row];
    }
    return find(table, table.primary(), key, 0, 0, false);
  }

  /** Whether an entry is that of its row as the snapshot sees it. */
  private boolean belongs(Index index, AllEntries entry, int slot) {
    if (snapshot.readsInPlace(Heads.of(index.rows(), slot))) {
      return !entry.isBuried();
    }
    Image row = snapshot.row(index.rows(), slot);
    if (row == null || !index.exists(row)) {
      return false;
    } else if (index.isPrimary()) {
      return true;
    }
    index.readKey(row, scratch);
    return entry.hasKey(scratch);
  }

  @Override
  public long count(Table table) {
    note(table);
    return table.rows().counts().at(snapshot.stamp())
        + (ownRows == null ? 0 : ownRows.applyAsLong(table));
  }
}
