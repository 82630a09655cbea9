package io.dgcc.engine.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import java.util.List;

/** A foreign key as its parent sees it: what becomes of the children of a key that goes away. */
public final class ChildRule {
  final ForeignKey declared;
  final int[] parentColumns;
  final int[] childColumns;
  final Lookup children;
  final TableRules child;
  private final List<Expr> defaults;

  /**
   * Makes the rule.
   *
   * @param children finds the children of the row at the parent's slot place
   * @param defaults for SET DEFAULT, the default of each of the key's columns
   */
  public ChildRule(
      ForeignKey declared, Table parent, TableRules child, Lookup children, List<Expr> defaults) {
    this.declared = declared;
    this.parentColumns = parent.spec().indexesOf(declared.parentColumns());
    this.childColumns = child.table.spec().indexesOf(declared.columns());
    this.children = children;
    this.child = child;
    this.defaults = defaults;
  }

  ForeignKey.Action action(PendingRow parent) {
    return parent.deleted ? declared.onDelete() : declared.onUpdate();
  }

  /** Makes a child follow its parent, and returns whether that changed the child. */
  boolean follow(Frame frame, PendingRow parent, PendingRow row) {
    ForeignKey.Action action = action(parent);
    boolean changed = false;
    for (int part = 0; part < childColumns.length; part++) {
      Object value = null;
      if (action == ForeignKey.Action.SET_DEFAULT) {
        value = defaults.get(part).eval(frame);
      } else if (action == ForeignKey.Action.CASCADE) {
        if (!parent.assigns(parentColumns[part])) {
          continue;
        }
        Column column = child.table.spec().columns().get(childColumns[part]);
        DataType from = parent.rules.table.rows().type(parentColumns[part]);
        value =
            Conversions.assign(
                parent.value(parentColumns[part]),
                from,
                column.type(),
                frame.zoneFor(parent.value(parentColumns[part]), from, column.type()),
                column.name());
      }
      changed |= row.set(frame, childColumns[part], value);
    }
    // A default may be the very key that is going away.
    row.mustFindParent(action == ForeignKey.Action.SET_DEFAULT ? childColumns : new int[0]);
    return changed;
  }

  DbException violation(Frame frame, PendingRow parent) {
    Columns.Shown key = Columns.show(frame, parent.rules.table, parent.slot, parentColumns);
    return SqlState.CHILD_ROW_EXISTS
        .error(
            "Foreign key \"%s\" is violated: rows of %s still refer to %s"
                .formatted(declared.name(), child.table.spec().name(), key))
        .quoting(key.quotation());
  }
}
