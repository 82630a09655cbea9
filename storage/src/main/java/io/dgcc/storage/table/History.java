package io.dgcc.storage.table;

import io.dgcc.storage.index.AllEntries;
import io.dgcc.storage.index.Graveyard;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.row.Row;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.value.KeyBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the calls of one batch have overwritten, so that the tables can be read as they stood before
 * any one of those calls. It is made from the undo logs once nothing writes any more, and is good
 * until the batch commits. One thread fills it; after {@link #seal}, any may read.
 */
public final class History {
  private static final int NONE = -1;
  private static final int FIRST_CAPACITY = 1 << 10;

  /** An entry that a call took out of an index. */
  private record Removal(Index index, int slot, int call) {}

  private final Table[] tables;
  private final long[] columnSets;

  // The changed rows, by open addressing: each one's id, and its earliest change.
  private long[] rowIds = new long[4 * FIRST_CAPACITY];
  private int[] earliest = new int[rowIds.length];
  private int rowCount;

  // The changes. Each leads to the next one of its row.
  private int[] calls = new int[FIRST_CAPACITY];
  private int[] columns = new int[calls.length];
  private int[] nexts = new int[calls.length];
  private long[] cells = new long[calls.length];
  private int size;

  private final List<Removal> removals = new ArrayList<>();
  private final Map<Index, Graveyard> graveyards = new HashMap<>();

  /** For each table, the rows that each call added to it, less those that it deleted. */
  private final int[][] added;

  private final UndoLog.Listener listener = this::note;
  private int call;

  /** Makes a history of these column sets of some tables, for a batch of so many calls. */
  public History(Map<Table, Long> read, int callCount) {
    tables = read.keySet().toArray(new Table[0]);
    columnSets =
        read.entrySet().stream()
            .mapToLong(each -> withKeys(each.getKey(), each.getValue()))
            .toArray();
    added = new int[tables.length][callCount];
  }

  /** An index entry is told from its row's others by its key. */
  private static long withKeys(Table table, long columnSet) {
    return table.indexes().stream().mapToLong(Index::columnSet).reduce(columnSet, (a, b) -> a | b);
  }

  /**
   * Adds what a call did between two undo marks. The changes to any one cell must be given from the
   * last to the first.
   */
  public void add(int changingCall, RowWriter writer, int from, int to) {
    call = changingCall;
    writer.recall(from, to, listener);
  }

  private void note(int kind, Table table, int slot, int part, long before) {
    int known = indexOf(table);
    if (known < 0 || kind == UndoLog.LINKED) {
      return;
    } else if (kind == UndoLog.UNLINKED) {
      removals.add(new Removal(table.indexes().get(part), slot, call));
      return;
    } else if (kind != UndoLog.WROTE) {
      added[known][call] += kind == UndoLog.ALLOCATED ? 1 : -1;
    } else if ((columnSets[known] & AccessGuard.columnSet(part)) == 0) {
      return;
    }

    makeRoom();
    long rowId = table.rows().rowId(slot);
    int place = placeOf(rowId);
    calls[size] = call;
    columns[size] = part;
    cells[size] = before;
    nexts[size] = rowIds[place] == 0 ? NONE : earliest[place];
    rowCount += rowIds[place] == 0 ? 1 : 0;
    rowIds[place] = rowId;
    earliest[place] = size++;
  }

  @SuppressWarnings("ReferenceEquality") // A table is its identity.
  private int indexOf(Table table) {
    int index = tables.length - 1;
    while (index >= 0 && tables[index] != table) {
      index--;
    }
    return index;
  }

  private void makeRoom() {
    if (size == calls.length) {
      calls = Arrays.copyOf(calls, 2 * size);
      columns = Arrays.copyOf(columns, 2 * size);
      nexts = Arrays.copyOf(nexts, 2 * size);
      cells = Arrays.copyOf(cells, 2 * size);
    }
    if (2 * rowCount >= rowIds.length) {
      long[] oldIds = rowIds;
      int[] oldEarliest = earliest;
      rowIds = new long[4 * oldIds.length];
      earliest = new int[rowIds.length];
      for (int old = 0; old < oldIds.length; old++) {
        if (oldIds[old] != 0) {
          int place = placeOf(oldIds[old]);
          rowIds[place] = oldIds[old];
          earliest[place] = oldEarliest[old];
        }
      }
    }
  }

  private int placeOf(long rowId) {
    int mask = rowIds.length - 1;
    int place = (int) ((rowId * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & mask;
    while (rowIds[place] != 0 && rowIds[place] != rowId) {
      place = (place + 1) & mask;
    }
    return place;
  }

  /**
   * Ends the filling. Readers see no state inside a call, so only keys from between calls count.
   */
  public void seal() {
    KeyBuffer key = new KeyBuffer();
    for (Removal removal : removals) {
      Index index = removal.index;
      if (exists(index, removal.slot, removal.call)) {
        index.readKey(row(index.rows(), removal.slot, removal.call), key);
        graveyards.computeIfAbsent(index, unused -> new Graveyard()).bury(key, removal.slot);
      }
    }
  }

  /** The tables as they stood before a call. One thread owns the view. */
  public RowView before(int reader) {
    return new View(reader);
  }

  private long cell(RowStore rows, int slot, int column, int reader) {
    int place = placeOf(rows.rowId(slot));
    for (int change = rowIds[place] == 0 ? NONE : earliest[place];
        change != NONE;
        change = nexts[change]) {
      if (columns[change] == column && calls[change] >= reader) {
        return cells[change];
      }
    }
    return rows.cell(slot, column);
  }

  private Row row(RowStore rows, int slot, int reader) {
    return column -> rows.decode(cell(rows, slot, column, reader), column);
  }

  private boolean exists(Index index, int slot, int reader) {
    return cell(index.rows(), slot, index.marker(), reader) != 0;
  }

  private final class View implements RowView {
    private final int reader;
    private final KeyBuffer scratch = new KeyBuffer();

    View(int reader) {
      this.reader = reader;
    }

    @Override
    public long cell(Table table, int slot, int column) {
      return History.this.cell(table.rows(), slot, column, reader);
    }

    @Override
    public int find(
        Table table, Index index, @Nullable Object[] key, int offset, long read, boolean toChange) {
      if (graveyards.containsKey(index)) {
        return scan(Search.of(table, index, key, offset, index.width(), read)).next();
      }
      int slot = index.find(key, offset);
      return slot >= 0 && exists(index, slot, reader) ? slot : -1;
    }

    @Override
    public Slots scan(Search search) {
      Index index = search.index();
      Graveyard removed = graveyards.get(index);
      if (removed == null) {
        // Every row that the reader sees has kept its entry.
        return () -> {
          int slot = search.cursor().next();
          while (slot >= 0 && !exists(index, slot, reader)) {
            slot = search.cursor().next();
          }
          return slot;
        };
      }

      AllEntries entries = new AllEntries(search.cursor(), removed);
      return () -> {
        do {
          for (int slot = entries.next(); slot >= 0; slot = entries.next()) {
            if (belongs(index, entries, slot)) {
              entries.take();
              return slot;
            }
          }
        } while (entries.nextStretch());
        return -1;
      };
    }

    private boolean belongs(Index index, AllEntries entry, int slot) {
      if (rowIds[placeOf(index.rows().rowId(slot))] == 0) {
        return true;
      } else if (!exists(index, slot, reader)) {
        return false;
      }
      index.readKey(row(index.rows(), slot, reader), scratch);
      return entry.hasKey(scratch);
    }

    @Override
    public long count(Table table) {
      int[] byCall = added[indexOf(table)];
      return table.rowCount() - Arrays.stream(byCall, reader, byCall.length).asLongStream().sum();
    }
  }
}
