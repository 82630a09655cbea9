package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.index.AllEntries;
import io.dgcc.storage.index.HashIndex;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.value.KeyBuffer;
import io.dgcc.storage.version.Heads;
import io.dgcc.storage.version.Image;
import io.dgcc.storage.version.Snapshot;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Finds and reads the rows of a {@link Snapshot}. It takes no key, and waits for nobody. */
public final class SnapshotView implements RowView, HashIndex.Matcher {
  private final Snapshot snapshot;
  private final KeyBuffer scratch = new KeyBuffer();
  private @Nullable ToLongFunction<Table> ownRows;
  private @Nullable Set<Table> readTables;

  /** The primary key that is being looked up. */
  private @Nullable Index probed;

  public SnapshotView(Snapshot snapshot) {
    this.snapshot = snapshot;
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
  public Slots scan(Search search) {
    note(search.table());
    Index index = search.index();
    AllEntries entries = new AllEntries(search.cursor(), index.graveyard());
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
