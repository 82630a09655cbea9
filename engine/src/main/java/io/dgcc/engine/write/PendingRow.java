package io.dgcc.engine.write;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A stored row that a {@link ChangeSet} is going to update or delete. */
final class PendingRow {
  private static final Object KEEP = new Object();
  private static final Object[] NO_VALUES = {};
  private static final int[] NO_COLUMNS = {};

  final TableRules rules;
  int slot;

  /** Whether {@code FINAL TABLE} shows the row. */
  boolean reported;

  boolean deleted;

  /** The new value of each column that really changes; {@link #KEEP} for the others. */
  private @Nullable Object[] values = NO_VALUES;

  private int[] recheckedColumns = NO_COLUMNS;

  /**
   * The columns that the statement and the actions of foreign keys set; null if the row is not
   * updated.
   */
  private int @Nullable [] named;

  /** The same, when the BEFORE triggers last had their turn. */
  private int @Nullable [] namedBefore;

  /** The whole new row, if its primary key changes. */
  private @Nullable Object @Nullable [] moved;

  PendingRow(TableRules rules, int slot) {
    this.rules = rules;
    this.slot = slot;
  }

  /** Changes a column, unless it is already being changed, and returns whether it did. */
  boolean set(Frame frame, int column, @Nullable Object value) {
    if (assigns(column)
        || Objects.deepEquals(value, frame.rows().read(rules.table, slot, column))) {
      return false;
    }
    put(column, value);
    return true;
  }

  private void put(int column, @Nullable Object value) {
    if (values.length == 0) {
      values = new Object[rules.table.rows().width()];
      Arrays.fill(values, KEEP);
    }
    values[column] = value;
  }

  /** Changes a column whatever it was going to be, as a trigger may. */
  private void overwrite(Frame frame, int column, @Nullable Object value) {
    if (assigns(column)) {
      // It may go back to a key that its parent gives up.
      mustFindParent(new int[] {column});
      put(column, KEEP);
    }
    set(frame, column, value);
  }

  private @Nullable Object newValue(Frame frame, int column) {
    return assigns(column) ? values[column] : frame.rows().read(rules.table, slot, column);
  }

  /** Notes that these columns have been set. */
  void name(int[] columns) {
    named = named == null ? columns : Ints.concat(named, columns);
  }

  /** Applies ON UPDATE, if the row changes, to all its columns but some. */
  void touch(Frame frame, int[] spared) {
    if (values.length > 0) {
      rules.onUpdate.forEach(
          (column, value) -> {
            if (!Ints.contains(spared, column) && !assigns(column)) {
              set(frame, column, value.eval(frame));
            }
          });
    }
  }

  /** Runs the BEFORE triggers that have not run on the row yet, and then computes its columns. */
  void complete(Frame frame) {
    for (Trigger trigger : rules.triggers) {
      if (fires(trigger, true)
          && (deleted || namedBefore == null || !trigger.watches(namedBefore))) {
        trigger.fire(
            frame, arguments(frame, trigger), (value, column) -> overwrite(frame, column, value));
      }
    }
    if (deleted) {
      return;
    }
    namedBefore = named;
    touch(frame, requireNonNull(named));
    for (ComputedColumn column : rules.computed) {
      if (assigns(column.column) || column.follows(this::assigns)) {
        overwrite(frame, column.column, column.compute(frame, source -> newValue(frame, source)));
      }
    }
  }

  /** Makes the AFTER triggers due, while the old row can still be read. */
  void fireLater(Frame frame) {
    for (Trigger trigger : rules.triggers) {
      if (fires(trigger, false)) {
        rules.fireLater(frame, trigger, arguments(frame, trigger));
      }
    }
  }

  private boolean fires(Trigger trigger, boolean before) {
    return deleted
        ? trigger.isOn(before, TriggerSpec.Event.DELETE)
        : named != null && trigger.isOn(before, TriggerSpec.Event.UPDATE) && trigger.watches(named);
  }

  private @Nullable Object[] arguments(Frame frame, Trigger trigger) {
    return trigger.arguments(frame, slot, column -> newValue(frame, column));
  }

  void retain(Frame frame) {
    frame.retain(values);
  }

  /** Has the foreign keys on these columns verified even if the columns do not change. */
  void mustFindParent(int[] columns) {
    recheckedColumns = Ints.concat(recheckedColumns, columns);
  }

  @SuppressWarnings("ReferenceEquality") // KEEP is a marker.
  boolean assigns(int column) {
    return values.length > 0 && values[column] != KEEP;
  }

  private boolean assignsAny(int[] columns) {
    for (int column : columns) {
      if (assigns(column)) {
        return true;
      }
    }
    return false;
  }

  private boolean assignsAny(Index index) {
    for (int part = 0; part < index.width(); part++) {
      if (assigns(index.column(part))) {
        return true;
      }
    }
    return false;
  }

  @Nullable Object value(int column) {
    return values[column];
  }

  /** Whether the row gives up the key that it has in these columns. */
  boolean leaves(Frame frame, int[] columns) {
    for (int i = 0; i < columns.length && !deleted; i++) {
      int column = columns[i];
      if (assigns(column)
          && !Columns.equal(
              values[column],
              frame.rows().read(rules.table, slot, column),
              rules.table.rows().type(column))) {
        return true;
      }
    }
    return deleted;
  }

  /** Takes the row out of each index in which it changes. */
  void unlink(Frame frame) {
    Table table = rules.table;
    RowWriter rows = frame.rows();
    if (deleted) {
      rows.delete(table, slot);
    } else if (assignsAny(table.primary())) {
      @Nullable Object[] row = new Object[values.length];
      Arrays.setAll(row, column -> newValue(frame, column));
      frame.retain(row);
      moved = row;
      rows.delete(table, slot);
    } else {
      for (int index = 1; index < table.indexes().size(); index++) {
        if (assignsAny(table.indexes().get(index))) {
          rows.unlink(table, index, slot);
        }
      }
    }
  }

  /** Stores the new values, and verifies what concerns this row alone. */
  void write(Frame frame) {
    for (int column = 0; column < values.length; column++) {
      if (assigns(column)) {
        rules.requireValue(column, values[column]);
        if (moved == null) {
          frame.rows().write(rules.table, slot, column, values[column]);
        }
      }
    }
    if (moved != null) {
      slot = frame.rows().insert(rules.table, moved, 0);
    }
    for (RowRule check : rules.checks) {
      if (assignsAny(check.columns)) {
        rules.verify(frame, check, slot);
      }
    }
  }

  void link(Frame frame) {
    for (int index = 0; index < rules.table.indexes().size(); index++) {
      if (moved != null || assignsAny(rules.table.indexes().get(index))) {
        frame.rows().link(rules.table, index, slot);
      }
    }
  }

  void verifyParents(Frame frame) {
    for (RowRule parent : rules.parents) {
      if (assignsAny(parent.columns) || Columns.overlap(recheckedColumns, parent.columns)) {
        rules.verify(frame, parent, slot);
      }
    }
  }
}
