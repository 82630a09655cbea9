package io.dgcc.storage.version;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowView;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Search;
import io.dgcc.storage.table.SnapshotView;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A table and its version store, written and read as the engine does it. */
final class VersionedTable {
  // An index has the number of its column.
  static final int ID = 0;
  static final int CODE = 1;
  static final int SHELF = 2;
  static final int NOTE = 3;
  static final int INDEXES = 3;

  /** A row. The code is unique and indexed downward; many rows share a shelf. */
  record Item(long id, @Nullable Long code, long shelf, String note) {}

  final AtomicInteger sweepsAskedFor = new AtomicInteger();
  final Versions versions;
  final Table table;

  /** Writes into the open commit, as a batch does. */
  final RowWriter batch = new RowWriter(0);

  VersionedTable() {
    this(Long.MAX_VALUE);
  }

  VersionedTable(long limitBytes) {
    MemoryBudget budget = new MemoryBudget();
    versions = new Versions(budget, limitBytes, sweepsAskedFor::incrementAndGet);
    table =
        Table.create(
            new TableSpec(
                new QualifiedName(QualifiedName.PUBLIC, "T"),
                ImmutableList.of(
                    Column.of("ID", DataType.BIGINT, false),
                    Column.of("CODE", DataType.BIGINT, true),
                    Column.of("SHELF", DataType.BIGINT, false),
                    Column.of("NOTE", DataType.VARCHAR, false)),
                index("ID", false, true),
                ImmutableList.of(index("CODE", true, true), index("SHELF", false, false)),
                ImmutableList.of(),
                ImmutableList.of(),
                null),
            budget,
            2);
    batch.writeWith(versions.pen());
  }

  private static IndexSpec index(String column, boolean descending, boolean unique) {
    return new IndexSpec(
        column, ImmutableList.of(new IndexSpec.Part(column, descending)), unique, null);
  }

  int slotOf(long id) {
    return table.primary().find(new Object[] {id}, 0);
  }

  void insert(RowWriter writer, Item item) {
    int slot = writer.insert(table, new Object[] {item.id, item.code, item.shelf, item.note}, 0);
    for (int index = 0; index < INDEXES; index++) {
      writer.link(table, index, slot);
    }
  }

  void set(RowWriter writer, long id, int column, @Nullable Object value) {
    int slot = slotOf(id);
    if (column < INDEXES) {
      writer.unlink(table, column, slot);
    }
    writer.write(table, slot, column, value);
    if (column < INDEXES) {
      writer.link(table, column, slot);
    }
  }

  /** Commits what the batch has written, and makes it visible. */
  void publish() {
    batch.commit();
    versions.show(versions.seal());
  }

  /** Holds the rows that it changes in a draft. It must keep off the rows of others. */
  class Transaction implements RowView {
    final Draft draft = new Draft(this);
    final RowWriter writer = new RowWriter(RowStore.ANY_WORKER);

    Transaction() {
      versions.drafts().list(draft);
      writer.viewThrough(this);
    }

    /** Commits or rolls back, and returns the stamp after that. */
    long end(boolean keep) {
      if (!keep) {
        writer.undo(0, writer.mark());
      }
      versions.release(draft, 0);
      writer.commitTo(versions);
      return versions.seal();
    }

    @Override
    public void changing(Table changed, int slot, long columns) {
      long head = Heads.of(changed.rows(), slot);
      if (draft.holds(head)) {
        draft.change(head, columns);
      } else {
        assertTrue(!Heads.isHeld(head) && draft.tryHold(changed.rows(), slot, head, columns));
      }
    }

    @Override
    public void adding(Table changed, int slot) {
      draft.holdNew(changed.rows(), slot);
    }

    @Override
    public long cell(Table read, int slot, int column) {
      return read.rows().cell(slot, column);
    }

    @Override
    public int find(
        Table read, Index index, @Nullable Object[] key, int offset, long columns, boolean change) {
      return index.find(key, offset);
    }

    @Override
    public Slots scan(Search search) {
      return search.cursor();
    }

    @Override
    public long count(Table read) {
      return read.rowCount() + writer.addedRows(read);
    }
  }

  /** A pin, and the means to read at it. */
  final class Reader {
    final Pin pin = new Pin(versions, this);
    final Snapshot snapshot = new Snapshot(versions);
    final SnapshotView view = new SnapshotView(snapshot);

    Reader open() {
      snapshot.at(pin.open(), null);
      return this;
    }

    @Nullable Object read(int slot, int column) {
      return table.rows().decode(view.cell(table, slot, column), column);
    }

    Item item(int slot) {
      return new Item(
          (Long) requireNonNull(read(slot, ID)),
          (Long) read(slot, CODE),
          (Long) requireNonNull(read(slot, SHELF)),
          (String) requireNonNull(read(slot, NOTE)));
    }

    int slot(int index, long key) {
      return view.find(
          table, table.indexes().get(index), new Object[] {key}, 0, AccessGuard.WHOLE_ROW, false);
    }

    @Nullable Item find(int index, long key) {
      int slot = slot(index, key);
      return slot < 0 ? null : item(slot);
    }

    Slots scan(int index, boolean backwards) {
      Index walked = table.indexes().get(index);
      Object[] none = {};
      return view.scan(
          new Search(
              table,
              walked,
              none,
              0,
              0,
              false,
              walked.range(none, 0, 0, Index.Bound.NONE, Index.Bound.NONE, backwards),
              AccessGuard.WHOLE_ROW,
              null));
    }

    List<Item> items(Slots slots) {
      List<Item> items = new ArrayList<>();
      for (int slot = slots.next(); slot >= 0; slot = slots.next()) {
        items.add(item(slot));
      }
      return items;
    }

    /** Checks the count, every index in both directions, and a search for each key. */
    void assertSees(Map<Long, Item> expected) {
      assertEquals(expected.size(), view.count(table));
      for (int index = 0; index < INDEXES; index++) {
        for (boolean backwards : new boolean[] {false, true}) {
          assertEquals(
              inOrder(expected.values(), index, backwards),
              items(scan(index, backwards)),
              "index " + index);
        }
      }
      for (Item item : expected.values()) {
        assertEquals(item, find(ID, item.id));
        assertEquals(expected.get(item.id + 1), find(ID, item.id + 1));
        if (item.code != null) {
          assertEquals(item, find(CODE, item.code));
        }
      }
    }
  }

  static List<Item> inOrder(Collection<Item> items, int index, boolean backwards) {
    Comparator<Item> byKey =
        Comparator.comparingLong(
            item ->
                switch (index) {
                  case ID -> item.id;
                  case CODE -> item.code == null ? Long.MAX_VALUE : -item.code;
                  default -> item.shelf;
                });
    List<Item> sorted = new ArrayList<>(items);
    sorted.sort(byKey.thenComparingLong(Item::id));
    if (backwards) {
      Collections.reverse(sorted);
    }
    return sorted;
  }
}
