package io.dgcc.engine.write;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.access.KeyLookup;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Search;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * Finds the newest rows of a table whose columns equal some values. NULL equals nothing, but in a
 * {@link #ofKey key}.
 */
public final class Lookup {
  private final Table table;
  private final Index index;
  private final int indexed;
  private final int[] columns;
  private final Expr[] values;
  private final int keyPlace;
  private final long columnSet;
  private final IndexSpec.Nulls nulls;

  /**
   * Chooses the index that covers most of the columns.
   *
   * @param wanted the value of each column. A column is converted to a value of another kind, row
   *     by row.
   * @param keyPlace the first of as many places in {@link Frame#values}
   */
  public Lookup(Table table, Map<Integer, Expr> wanted, int keyPlace) {
    this(table, best(table, keyed(table, wanted)), wanted, keyPlace, IndexSpec.Nulls.DISTINCT);
  }

  /** Finds the row that a unique index would take for a duplicate. */
  public static Lookup ofKey(Table table, Index index, Map<Integer, Expr> wanted, int keyPlace) {
    return new Lookup(
        table, index, wanted, keyPlace, requireNonNull(table.describe(index)).nulls());
  }

  private Lookup(
      Table table, Index index, Map<Integer, Expr> wanted, int keyPlace, IndexSpec.Nulls nulls) {
    this.table = table;
    this.index = index;
    this.keyPlace = keyPlace;
    this.nulls = nulls;
    indexed = covered(index, keyed(table, wanted));
    Set<Integer> order = new LinkedHashSet<>(Ints.asList(index.columns()).subList(0, indexed));
    order.addAll(wanted.keySet());
    columns = Ints.toArray(order);
    values = order.stream().map(wanted::get).toArray(Expr[]::new);
    columnSet = Columns.setOf(columns) | (index.isPrimary() ? 0 : Columns.setOf(index.columns()));
  }

  private static Set<Integer> keyed(Table table, Map<Integer, Expr> wanted) {
    return Maps.filterEntries(
            wanted,
            part -> KeyCast.isNeedless(part.getValue().type(), table.rows().type(part.getKey())))
        .keySet();
  }

  private static Index best(Table table, Set<Integer> known) {
    Index best = table.primary();
    for (Index other : table.indexes()) {
      if (merit(other, known) > merit(best, known)) {
        best = other;
      }
    }
    return best;
  }

  private static int merit(Index index, Set<Integer> known) {
    int parts = covered(index, known);
    return 2 * parts + (index.isUnique() && parts == index.width() ? 1 : 0);
  }

  private static int covered(Index index, Set<Integer> known) {
    int parts = 0;
    while (parts < index.width() && known.contains(index.column(parts))) {
      parts++;
    }
    return parts;
  }

  public Table table() {
    return table;
  }

  public Index index() {
    return index;
  }

  boolean isUnique() {
    return index.isUnique() && indexed == index.width();
  }

  /** Whether every row that the search passes has the wanted value in this column. */
  public boolean fixes(int column) {
    return Ints.asList(columns).subList(0, indexed).contains(column);
  }

  /** The column set that {@link #first} reads. */
  public long columnSet() {
    return columnSet;
  }

  /** Whether the values, which must be a whole unique key, are in the index. It reads no row. */
  boolean exists(Frame frame) {
    if (!load(frame)) {
      return false;
    }
    RowWriter rows = frame.rows();
    rows.forConstraint(true);
    int slot =
        index.isPrimary() ? rows.find(table, index, frame.values, keyPlace, 0) : scan(frame).next();
    endSearch(frame);
    return slot >= 0;
  }

  /** Writes a test that is true only if {@link #exists} is, and returns its outcome. */
  Term compileFound(Code code) {
    if (!index.isPrimary() || values.length != index.width() || !isUnique()) {
      return code.constant(boolean.class, false);
    }
    return code.call(Unboxed.class, "isSlot", compileFind(code));
  }

  /** Writes the search for a whole primary key, and returns the slot or -1. */
  Term compileFind(Code code) {
    return new KeyLookup(table, index, 0).compile(code, List.of(values));
  }

  /** The slot of the first matching row that passes the test, or -1. */
  int first(Frame frame, IntPredicate test) {
    if (!load(frame)) {
      return -1;
    }
    frame.rows().forConstraint(true);
    int slot = search(frame, test);
    endSearch(frame);
    return slot;
  }

  /**
   * Goes back to the statement's own view of the rows. Inside a trigger, that is still the newest.
   */
  static void endSearch(Frame frame) {
    frame.rows().forConstraint(frame.depth > 0);
  }

  private int search(Frame frame, IntPredicate test) {
    RowWriter rows = frame.rows();
    if (isUnique() && nulls == IndexSpec.Nulls.DISTINCT) {
      int slot = rows.find(table, index, frame.values, keyPlace, columnSet);
      return slot >= 0 && matchesRest(frame, slot) && test.test(slot) ? slot : -1;
    }
    Slots cursor = scan(frame);
    for (int slot = cursor.next(); slot >= 0; slot = cursor.next()) {
      frame.checkAlive();
      rows.found(table, slot);
      if (matchesRest(frame, slot) && test.test(slot)) {
        return slot;
      }
    }
    return -1;
  }

  private boolean load(Frame frame) {
    int nullCount = 0;
    for (int part = 0; part < values.length; part++) {
      Object value = values[part].eval(frame);
      if (value == null && !nulls.constrains(++nullCount, values.length)) {
        return false;
      }
      frame.values[keyPlace + part] = value;
    }
    return true;
  }

  private Slots scan(Frame frame) {
    return frame.rows().scan(Search.of(table, index, frame.values, keyPlace, indexed, columnSet));
  }

  private boolean matchesRest(Frame frame, int slot) {
    for (int part = indexed; part < columns.length; part++) {
      Object stored = frame.rows().read(table, slot, columns[part]);
      DataType type = values[part].type();
      stored = KeyCast.convert(stored, table.rows().type(columns[part]), type, frame);
      if (!Columns.equal(stored, frame.values[keyPlace + part], type)) {
        return false;
      }
    }
    return true;
  }
}
