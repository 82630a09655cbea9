package io.dgcc.engine.write;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ObjectArrays;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The constraints of one table that one statement could break. Foreign keys link these in cycles,
 * so the planner adds the rules one by one; nothing changes once the plan is handed out.
 */
public final class TableRules {
  final Table table;
  final int slotPlace;
  private final int identity;
  private final boolean[] required;
  private final Sequence[] followers;
  private final int[] followed;
  @Nullable Delta delta;
  RowRule[] checks = {};
  RowRule[] parents = {};
  final List<ChildRule> children = new ArrayList<>();
  final Map<Integer, Expr> onUpdate = new TreeMap<>();

  /** Makes rules that look at the row whose slot is at this place in {@link Frame#slots}. */
  public TableRules(Table table, int slotPlace) {
    this.table = table;
    this.slotPlace = slotPlace;
    identity = table.spec().identityColumn();
    required = new boolean[table.rows().width()];
    for (int column = 0; column < table.spec().columns().size(); column++) {
      required[column] = !table.spec().columns().get(column).nullable();
    }
    followed = table.spec().followedColumns();
    followers =
        Arrays.stream(followed)
            .mapToObj(
                column -> requireNonNull(table.spec().columns().get(column).identity()).counter())
            .toArray(Sequence[]::new);
  }

  public Table table() {
    return table;
  }

  public int slotPlace() {
    return slotPlace;
  }

  /**
   * Reports the statement's own rows, which must then be changed through a {@link GatheredWrite}.
   */
  public void reportTo(Delta next) {
    delta = next;
  }

  public void add(CheckRule rule) {
    checks = ObjectArrays.concat(checks, rule);
  }

  public void add(ParentRule rule) {
    parents = ObjectArrays.concat(parents, rule);
  }

  public void add(ChildRule rule) {
    children.add(rule);
  }

  /** Gives a column this value whenever its row changes, unless the column is set too. */
  public void onUpdate(int column, Expr value) {
    onUpdate.put(column, value);
  }

  /** Whether giving these columns new values can neither move a row nor change another. */
  public boolean updatesInPlace(int[] columns) {
    return children.stream().noneMatch(rule -> Columns.overlap(rule.parentColumns, columns))
        && onUpdate.isEmpty()
        && !Columns.overlap(columns, table.primary().columns());
  }

  void requireValue(int column, @Nullable Object value) {
    if (value == null && required[column]) {
      throw nullNotAllowed(table.spec(), column);
    }
  }

  public static DbException nullNotAllowed(TableSpec table, int column) {
    return SqlState.NULL_NOT_ALLOWED.error(
        "NULL is not allowed in column " + table.name() + "." + table.columns().get(column).name());
  }

  /** Evaluates a whole row, hidden columns included, into the places from {@code first} on. */
  void evaluate(Frame frame, Expr[] row, int first) {
    for (int column = 0; column < row.length; column++) {
      Object value = row[column].eval(frame);
      requireValue(column, value);
      frame.values[first + column] = value;
    }
  }

  /** Adds a row that {@link #evaluate} made. */
  void insert(Frame frame, @Nullable Object[] values, int offset) {
    RowWriter rows = frame.rows();
    int slot = rows.insert(table, values, offset);
    verify(frame, checks, slot);
    for (int index = 0, count = table.indexes().size(); index < count; index++) {
      rows.link(table, index, slot);
    }
    verify(frame, parents, slot);
    for (int i = 0; i < followed.length; i++) {
      // Reading the counter has the frame log its position and rewind it with the batch.
      frame.current(followers[i]);
      followers[i].skip(((Number) requireNonNull(values[offset + followed[i]])).longValue());
    }
    if (identity >= 0) {
      frame.insertedIdentity = values[offset + identity];
    }
    frame.inserted(table, slot);
    if (delta != null && !delta.old()) {
      delta.add(frame, table, slot);
    }
  }

  /** Verifies the CHECK constraints and foreign keys of every row that the table has. */
  public void verifyAll(Frame frame) {
    Cursor cursor = table.primary().all();
    for (int slot = cursor.next(); slot >= 0; slot = cursor.next()) {
      frame.checkAlive();
      verify(frame, checks, slot);
      verify(frame, parents, slot);
    }
  }

  void verify(Frame frame, RowRule[] rules, int slot) {
    for (RowRule rule : rules) {
      verify(frame, rule, slot);
    }
  }

  void verify(Frame frame, RowRule rule, int slot) {
    frame.slots[slotPlace] = slot;
    rule.verify(frame, table, slot);
  }
}
