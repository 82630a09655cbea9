package io.dgcc.engine.write;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ObjectArrays;
import com.google.common.primitives.Ints;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The constraints of one table that one statement could break, and the triggers and computed
 * columns that it could set off. Foreign keys link these in cycles, so the planner adds the rules
 * one by one; nothing changes once the plan is handed out.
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
  final List<ComputedColumn> computed = new ArrayList<>();

  /** In the order in which they fire. */
  final List<Trigger> triggers = new ArrayList<>();

  private @Nullable Firings firings;

  /** Whether there is a computed column or a trigger. */
  boolean active;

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

  public void add(ComputedColumn column) {
    computed.add(column);
    active = true;
  }

  /** Adds a trigger. One that runs after the change waits among the statement's firings. */
  public void add(Trigger trigger, Firings due) {
    triggers.add(trigger);
    triggers.sort(Comparator.comparingInt(Trigger::rank));
    firings = due;
    active = true;
  }

  /** Gives a column this value whenever its row changes, unless the column is set too. */
  public void onUpdate(int column, Expr value) {
    onUpdate.put(column, value);
  }

  /** Whether giving these columns new values can neither move a row nor change anything else. */
  public boolean updatesInPlace(int[] columns) {
    return children.stream().noneMatch(rule -> Columns.overlap(rule.parentColumns, columns))
        && onUpdate.isEmpty()
        && computed.stream()
            .noneMatch(column -> column.follows(source -> Ints.contains(columns, source)))
        && !firesOnUpdate(columns)
        && !Columns.overlap(columns, table.primary().columns());
  }

  public boolean firesOnUpdate(int[] columns) {
    return triggers.stream()
        .anyMatch(
            trigger ->
                trigger.watches(columns)
                    && (trigger.isOn(true, TriggerSpec.Event.UPDATE)
                        || trigger.isOn(false, TriggerSpec.Event.UPDATE)));
  }

  public boolean hasTriggers() {
    return !triggers.isEmpty();
  }

  /** Has a trigger run when the statement has made all its changes. */
  void fireLater(Frame frame, Trigger trigger, @Nullable Object[] arguments) {
    requireNonNull(firings).add(frame, trigger, arguments);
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
    if (active) {
      EachRow.load(frame, row, first);
      complete(frame, frame.values, first);
      return;
    }
    for (int column = 0; column < row.length; column++) {
      Object value = row[column].eval(frame);
      requireValue(column, value);
      frame.values[first + column] = value;
    }
  }

  /**
   * A trigger may still fill a column that needs a value, and the computed columns see what it did.
   */
  private void complete(Frame frame, @Nullable Object[] values, int first) {
    IntFunction<@Nullable Object> row = column -> values[first + column];
    for (Trigger trigger : triggers) {
      if (trigger.isOn(true, TriggerSpec.Event.INSERT)) {
        trigger.fire(
            frame,
            trigger.arguments(frame, -1, row),
            (value, column) -> values[first + column] = value);
      }
    }
    for (ComputedColumn column : computed) {
      values[first + column.column] = column.compute(frame, row);
    }
    for (int column = 0; column < required.length; column++) {
      requireValue(column, values[first + column]);
    }
  }

  /** Adds a row that {@link #evaluate} made, and returns its slot. */
  int insert(Frame frame, @Nullable Object[] values, int offset) {
    RowWriter rows = frame.rows();
    int slot = rows.insert(table, values, offset);
    verify(frame, checks, slot);
    for (int index = 0, count = table.indexes().size(); index < count; index++) {
      rows.link(table, index, slot);
    }
    verify(frame, parents, slot);
    inserted(frame, slot);
    for (int i = 0; active && i < triggers.size(); i++) {
      Trigger trigger = triggers.get(i);
      if (trigger.isOn(false, TriggerSpec.Event.INSERT)) {
        fireLater(frame, trigger, trigger.arguments(frame, -1, column -> values[offset + column]));
      }
    }
    return slot;
  }

  /** Tells the counters and the caller of a row that has been added. */
  public void inserted(Frame frame, int slot) {
    for (int i = 0; i < followed.length; i++) {
      frame.skip(
          followers[i], ((Number) requireNonNull(table.rows().get(slot, followed[i]))).longValue());
    }
    if (identity >= 0) {
      frame.insertedIdentity = table.rows().get(slot, identity);
    }
    // The generated keys are those of the statement itself, and not of a trigger or a FINAL TABLE
    // in it.
    if (delta == null && frame.depth == 0) {
      frame.inserted(table, slot);
    } else if (delta != null && !delta.old()) {
      delta.add(frame, table, slot);
    }
  }

  /** Writes code for {@link #evaluate}. */
  List<Value> compileRow(Code code, Expr[] row) {
    return compileValues(code, IntStream.range(0, row.length).toArray(), row);
  }

  /** Writes code for {@link #insert}. */
  void compileInsert(Code code, List<Value> values) {
    int[] columns = IntStream.range(0, values.size()).toArray();
    Term slot = code.let(code.call(RowWriter.class, "beginRow", code.rows, table));
    compileStores(code, "fill", slot, columns, values);
    code.run(RowWriter.class, "endRow", code.rows, table, slot);
    compileRules(code, checks, slot);
    for (int index = 0; index < table.indexes().size(); index++) {
      code.run(RowWriter.class, "link", code.rows, table, index, slot);
    }
    compileRules(code, parents, slot);
    if (identity >= 0 || followed.length > 0) {
      code.run(TableRules.class, "inserted", this, code.frame, slot);
    }
  }

  /** Evaluates new values for these columns. */
  List<Value> compileValues(Code code, int[] columns, Expr[] values) {
    List<Value> row = new ArrayList<>();
    for (int i = 0; i < columns.length; i++) {
      Value value = code.let(values[i].compile(code));
      if (required[columns[i]]) {
        code.run(Unboxed.class, "require", code.isPresent(value));
      }
      row.add(value);
    }
    return row;
  }

  /** Passes each value to a method of {@link RowWriter}, or to its twin for numbers. */
  void compileStores(Code code, String method, Term slot, int[] columns, List<Value> row) {
    for (int i = 0; i < columns.length; i++) {
      Value value = row.get(i);
      if (value.scale() != Value.BOXED
          && value.scale() == Value.scaleOf(table.rows().type(columns[i]))) {
        code.run(
            RowWriter.class,
            method + "Number",
            code.rows,
            table,
            slot,
            columns[i],
            code.call(Unboxed.class, "toCell", value.term()));
      } else {
        code.run(RowWriter.class, method, code.rows, table, slot, columns[i], code.box(value));
      }
    }
  }

  /** Writes a quick test of each rule. Where that does not pass, the interpreter decides. */
  void compileRules(Code code, RowRule[] rules, Term slot) {
    for (RowRule rule : rules) {
      code.setElement(code.slots, slotPlace, slot);
      ObjIntConsumer<Frame> verify = (frame, row) -> verify(frame, rule, row);
      code.when(
          false,
          rule.compile(code),
          () -> code.run(ObjIntConsumer.class, "accept", verify, code.frame, slot));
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
