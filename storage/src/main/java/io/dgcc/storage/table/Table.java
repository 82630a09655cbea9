package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.value.KeyBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A table: its description, rows and indexes. DDL makes a new {@code Table}, which shares whatever
 * rows and indexes it can with the old one.
 *
 * <p>A table with no primary key gets two hidden columns after its own as one: the number of the
 * call that inserted the row, and the row's number within that call. The cells of a primary key
 * never change while the row is in the table; the first is NULL once it is deleted.
 */
public final class Table {
  private final TableSpec spec;
  private final RowStore rows;
  private final ImmutableList<Index> indexes;
  private final Index primary;

  private Table(TableSpec spec, RowStore rows, List<Index> reusable) {
    this.spec = spec;
    this.rows = rows;
    IndexSpec key = spec.primaryKey();
    int declared = spec.columns().size();
    if (!reusable.isEmpty()) {
      primary = reusable.get(0);
    } else if (key == null) {
      primary =
          new Index(
              rows,
              new int[] {declared, declared + 1},
              new boolean[2],
              true,
              IndexSpec.Nulls.DISTINCT,
              null);
    } else {
      primary =
          new Index(
              rows,
              spec.indexesOf(key.columns()),
              directions(key),
              true,
              IndexSpec.Nulls.DISTINCT,
              null);
    }
    List<Index> all = new ArrayList<>(List.of(primary));
    for (IndexSpec index : spec.indexes()) {
      int[] columns = spec.indexesOf(index.columns());
      all.add(
          reusable.stream()
              .filter(old -> !all.contains(old))
              .filter(old -> old.hasShape(columns, directions(index), index))
              .findFirst()
              .orElseGet(() -> build(index, columns)));
    }
    this.indexes = ImmutableList.copyOf(all);
  }

  /** An empty table that up to {@code workers} threads may write at once. */
  public static Table create(TableSpec spec, MemoryBudget budget, int workers) {
    List<DataType> types = new ArrayList<>(Lists.transform(spec.columns(), Column::type));
    if (spec.primaryKey() == null) {
      Collections.addAll(types, DataType.BIGINT, DataType.BIGINT);
    }
    return new Table(spec, new RowStore(types, budget, workers), List.of());
  }

  /**
   * The same rows under another description, with the same column types and primary key. Indexes
   * that are new are built, which fails on a duplicate in a unique one.
   */
  public Table describedAs(TableSpec changed) {
    return new Table(changed, rows, indexes);
  }

  /** The same rows in fresh pages and indexes, with no free space between them. */
  public Table compacted() {
    Table copy = new Table(spec, rows.blank(), List.of());
    KeyBuffer scratch = new KeyBuffer();
    Cursor cursor = primary.all();
    for (int slot = cursor.next(); slot >= 0; slot = cursor.next()) {
      copy.load(row(slot), 0, scratch);
    }
    return copy;
  }

  /**
   * Adds a row, hidden columns included, to a table that no call can see yet. There is no undo:
   * after a failure the table must be thrown away.
   */
  @CanIgnoreReturnValue
  public int load(@Nullable Object[] values, int worker, KeyBuffer scratch) {
    int slot = rows.allocate(worker);
    for (int column = 0; column < rows.width(); column++) {
      rows.setCell(slot, column, rows.encode(values[column], column, worker));
    }
    for (Index index : indexes) {
      link(index, slot, scratch);
    }
    rows.counts().loaded(1);
    return slot;
  }

  private Index build(IndexSpec description, int[] columns) {
    Index index =
        new Index(
            rows,
            columns,
            directions(description),
            description.unique(),
            description.nulls(),
            primary);
    KeyBuffer scratch = new KeyBuffer();
    Cursor cursor = primary.all();
    for (int slot = cursor.next(); slot >= 0; slot = cursor.next()) {
      if (!index.link(slot, scratch)) {
        throw duplicate(description, slot);
      }
    }
    return index;
  }

  private static boolean[] directions(IndexSpec index) {
    boolean[] descending = new boolean[index.parts().size()];
    for (int part = 0; part < descending.length; part++) {
      descending[part] = index.parts().get(part).descending();
    }
    return descending;
  }

  void link(Index index, int slot, KeyBuffer scratch) {
    if (!index.link(slot, scratch)) {
      throw duplicate(index, slot);
    }
  }

  DbException duplicate(Index index, int slot) {
    return duplicate(requireNonNull(describe(index)), slot);
  }

  private DbException duplicate(IndexSpec index, int slot) {
    StringJoiner values = new StringJoiner(", ", "(", ")");
    for (int column : spec.indexesOf(index.columns())) {
      values.add(Literals.toSql(rows.get(slot, column), rows.type(column)));
    }
    return SqlState.DUPLICATE_KEY
        .error(
            "Duplicate key %s in %s(%s) violates \"%s\""
                .formatted(
                    values,
                    spec.name(),
                    String.join(", ", index.columns()),
                    Objects.requireNonNullElse(index.constraint(), index.name())))
        .quoting(quotation(values.toString()));
  }

  /** Says that a message shows these values of one of its rows. */
  public DbException.Quotation quotation(String values) {
    return new DbException.Quotation(spec.name().schema(), spec.name().name(), values);
  }

  public TableSpec spec() {
    return spec;
  }

  public RowStore rows() {
    return rows;
  }

  public Index primary() {
    return primary;
  }

  /** The primary key, then the indexes of the description in their order. */
  public ImmutableList<Index> indexes() {
    return indexes;
  }

  /** How an index was declared, or null for the hidden primary key. */
  public @Nullable IndexSpec describe(Index index) {
    return index.isPrimary() ? spec.primaryKey() : spec.indexes().get(indexes.indexOf(index) - 1);
  }

  /** What names the table's rows in a conflict key. */
  public long conflictId() {
    return primary.conflictId();
  }

  /** Every value of a row, hidden columns included. */
  public @Nullable Object[] row(int slot) {
    @Nullable Object[] values = new Object[rows.width()];
    for (int column = 0; column < values.length; column++) {
      values[column] = rows.get(slot, column);
    }
    return values;
  }

  @Nullable Object[] key(int slot) {
    @Nullable Object[] key = new Object[primary.width()];
    Arrays.setAll(key, part -> rows.get(slot, primary.column(part)));
    return key;
  }

  /** The number of rows; exact only while nothing inserts or deletes. */
  public int rowCount() {
    return primary.size();
  }

  public long sizeBytes() {
    long bytes = rows.sizeBytes();
    for (int index = 0; index < indexes.size(); index++) {
      bytes += indexes.get(index).sizeBytes();
    }
    return bytes;
  }

  /** Checks that every index holds each row once, under the key that the row has now. */
  public void verify() {
    for (Index index : indexes) {
      Cursor found = index.all();
      int count = 0;
      for (int slot = found.next(); slot >= 0; slot = found.next(), count++) {
        if (!index.leadsTo(slot) || primary.find(key(slot), 0) != slot) {
          throw new IllegalStateException("An index of " + spec.name() + " misplaces a row");
        }
      }

      if (count != rowCount()) {
        throw new IllegalStateException("An index of " + spec.name() + " has " + count + " rows");
      }
    }
  }
}
