package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.row.Padded;
import io.dgcc.storage.row.RowSnapshot;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.value.KeyBuffer;
import io.dgcc.storage.version.Pen;
import io.dgcc.storage.version.Versions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one writer has changed since its last commit. A record is a kind, a table, a slot, a column
 * or index number, and the cell that was replaced.
 */
final class UndoLog extends Padded {
  static final int ALLOCATED = 0;
  static final int DELETED = 1;
  static final int WROTE = 2;
  static final int LINKED = 3;
  static final int UNLINKED = 4;

  /** Hears of a record. */
  interface Listener {
    void accept(int kind, Table table, int slot, int part, long cell);
  }

  private static final int RECORD_BYTES = 20;
  private static final int BURIAL_BYTES = 80;
  private static final int FIRST_CAPACITY = 16;
  private static final int KEPT_CAPACITY = 1 << 18;
  private static final int KEPT_TABLES = 16;
  private static final int RECORDS_PER_CHECK = 1 << 13;

  /** Records name tables by their places here, since storing a reference costs a barrier. */
  private final List<Table> known = new ArrayList<>();

  private int[] tables = new int[FIRST_CAPACITY];
  private long[] headers = new long[FIRST_CAPACITY];
  private long[] cells = new long[FIRST_CAPACITY];
  private List<Burial> burials = new ArrayList<>();

  /** For each known table, the rows that the records add. */
  private long[] added = new long[4];

  /** Why an undo stopped half way, if one did. The rows are then beyond repair. */
  private @Nullable Throwable damage;

  private final Headroom headroom = new Headroom();
  private int size;

  /** The size at which there may be no more room. */
  private int checked = FIRST_CAPACITY;

  private int lastTable;

  /** Whether a commit may have space to free. */
  private boolean holdsSpace;

  int size() {
    return size;
  }

  /**
   * Makes room for a record before the change is made, so that a refusal leaves nothing half done.
   */
  @SuppressWarnings("ReferenceEquality") // A table is its identity.
  void reserve(Table table) {
    if (size == checked) {
      makeRoom(table.rows().budget());
    }
    if (lastTable >= known.size() || known.get(lastTable) != table) {
      turnTo(table);
    }
  }

  private void turnTo(Table table) {
    lastTable = known.indexOf(table);
    if (lastTable < 0) {
      lastTable = known.size();
      added = lastTable < added.length ? added : Arrays.copyOf(added, 2 * lastTable);
      known.add(table);
    }
  }

  private void makeRoom(MemoryBudget budget) {
    if (size == cells.length) {
      grow(budget);
    }
    if (size >= RECORDS_PER_CHECK * 4 && (holdsSpace || !burials.isEmpty()) && !headroom.grow()) {
      throw tooMany();
    }
    checked = Math.min(cells.length, size + RECORDS_PER_CHECK);
  }

  private DbException tooMany() {
    return SqlState.MEMORY_LIMIT.error(
        "There is no memory to undo more than " + size + " changes; commit in smaller steps");
  }

  private void grow(MemoryBudget budget) {
    // Measured against the heap, not the database's limit, so that a full database can delete.
    long roomBytes = budget.spareHeapBytes() - (long) burials.size() * BURIAL_BYTES;
    long capacity = size + (long) size / 2;
    if (size >= KEPT_CAPACITY && capacity > Math.min(roomBytes / 3 / RECORD_BYTES, 1 << 30)) {
      throw tooMany();
    }
    resize((int) capacity);
  }

  /** Adds the record that was last {@link #reserve}d. */
  void record(int kind, int slot, int part, long cell) {
    holdsSpace |= RowStore.ownsSpace(cell) || kind == DELETED;
    if (kind <= DELETED) {
      added[lastTable] += rowsAddedBy(kind);
    }
    tables[size] = lastTable;
    headers[size] = (long) kind << 56 | (long) part << 32 | slot;
    cells[size++] = cell;
  }

  /** Adds a record that undoes nothing, as a mark between others. */
  void recordNothing() {
    record(WROTE, 0, 0, 0);
    headers[size - 1] |= Long.MIN_VALUE;
  }

  private static int rowsAddedBy(int kind) {
    return kind == ALLOCATED ? 1 : kind == DELETED ? -1 : 0;
  }

  /** Puts an entry, whose key is given, in its index's graveyard. */
  void bury(Index index, int slot, KeyBuffer key) {
    burials.add(new Burial(index, slot, index.graveyard().bury(key, slot)));
  }

  boolean hasBuried() {
    return !burials.isEmpty();
  }

  long addedRows(Table table) {
    long rows = 0;
    for (int i = 0; i < known.size(); i++) {
      rows += known.get(i).rows().equals(table.rows()) ? added[i] : 0;
    }
    return rows;
  }

  /** Each record becomes a note of the space that it leaves behind. */
  void undo(int from, int to, KeyBuffer scratch) {
    try {
      undoEach(from, to, scratch);
    } catch (RuntimeException | Error failure) {
      damage = failure;
      throw failure;
    }
  }

  void checkWhole() {
    if (damage != null) {
      throw new IllegalStateException("A change could not be undone", damage);
    }
  }

  private void undoEach(int from, int to, KeyBuffer scratch) {
    for (int i = to - 1; i >= from; i--) {
      long header = headers[i];
      if (header < 0) {
        continue;
      }
      Table table = table(i);
      RowStore rows = table.rows();
      int slot = (int) header;
      int part = part(header);
      switch (kind(header)) {
        case ALLOCATED, DELETED, WROTE -> {
          long abandoned = rows.cell(slot, part);
          rows.setCell(slot, part, cells[i]);
          cells[i] = abandoned;
          added[tables[i]] -= rowsAddedBy(kind(header));
        }
        case LINKED -> table.indexes().get(part).unlink(slot, scratch);
        default -> table.link(table.indexes().get(part), slot, scratch);
      }
      headers[i] = header | Long.MIN_VALUE;
      holdsSpace = true;
    }
  }

  void leaveOutOf(Map<RowStore, RowSnapshot> snapshots) {
    for (int i = size - 1; i >= 0; i--) {
      long header = headers[i];
      if (header >= 0 && kind(header) <= WROTE) {
        requireNonNull(snapshots.get(table(i).rows()))
            .override((int) header, part(header), cells[i]);
      }
    }
  }

  /** Tells of the records between two marks that are not undone, last first. */
  void recall(int from, int to, Listener listener) {
    for (int i = to - 1; i >= from; i--) {
      long header = headers[i];
      if (header >= 0) {
        listener.accept(kind(header), table(i), (int) header, part(header), cells[i]);
      }
    }
  }

  void forEachChange(int from, RowWriter.Changed listener) {
    for (int i = from; i < size; i++) {
      long header = headers[i];
      if (header >= 0 && kind(header) <= WROTE) {
        long columns =
            kind(header) == WROTE ? AccessGuard.columnSet(part(header)) : AccessGuard.WHOLE_ROW;
        for (; i + 1 < size && isWriteTo(i + 1, tables[i], (int) header); i++) {
          columns |= AccessGuard.columnSet(part(headers[i + 1]));
        }
        listener.accept(table(i), (int) header, columns);
      }
    }
  }

  private boolean isWriteTo(int record, int table, int slot) {
    long header = headers[record];
    return header >= 0 && kind(header) == WROTE && (int) header == slot && tables[record] == table;
  }

  List<RowChange> changes(int from) {
    // The rows that were added, as a bit for each of 64 neighbouring slots.
    record Slots(RowStore rows, int word) {}
    Map<Slots, Long> added = new HashMap<>();
    List<RowChange> changes = new ChangeList();
    for (int i = from; i < size; i++) {
      long header = headers[i];
      if (header < 0 || kind(header) > WROTE) {
        continue;
      }
      Table table = table(i);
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

  /**
   * Forgets the records. The space that they kept alive goes to the version store, if there is one,
   * but for rows that the pen's own commit added.
   */
  void commit(int worker, @Nullable Versions versions, @Nullable Pen pen) {
    checkWhole();
    if (size > RECORDS_PER_CHECK) {
      headroom.release();
    }
    if (versions != null && !burials.isEmpty()) {
      burials.forEach(versions::retire);
      burials = new ArrayList<>();
    }
    if (holdsSpace) {
      free(worker, versions, pen);
    }
    for (int i = 0; size > 0 && i < known.size(); i++) {
      if (added[i] != 0 && versions != null) {
        versions.count(known.get(i).rows(), added[i]);
      } else if (added[i] != 0) {
        known.get(i).rows().counts().loaded(added[i]);
      }
      added[i] = 0;
    }
    if (size > KEPT_CAPACITY) {
      resize(FIRST_CAPACITY);
    }
    size = 0;
    checked = Math.min(cells.length, RECORDS_PER_CHECK);
    if (known.size() > KEPT_TABLES) {
      forgetTables();
    }
  }

  private void free(int worker, @Nullable Versions versions, @Nullable Pen pen) {
    holdsSpace = false;
    for (int i = 0; i < size; i++) {
      long header = headers[i];
      int slot = (int) header;
      if (RowStore.ownsSpace(cells[i])) {
        RowStore rows = table(i).rows();
        if (versions == null) {
          rows.abandon(cells[i]);
          rows.freeCell(slot, part(header), cells[i], worker);
        } else {
          versions.retireValue(rows, slot, part(header), cells[i]);
        }
      }
      if (kind(header) == (header < 0 ? ALLOCATED : DELETED)) {
        RowStore rows = table(i).rows();
        if (versions == null || (pen != null && pen.isNew(rows, slot))) {
          rows.abandonRow(slot);
          rows.freeRow(slot, worker);
        } else {
          versions.retireRow(rows, slot, part(header));
        }
      }
    }
  }

  void forgetTables() {
    if (size == 0) {
      known.clear();
    }
  }

  private Table table(int record) {
    return known.get(tables[record]);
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
}
