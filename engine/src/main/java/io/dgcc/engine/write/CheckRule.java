package io.dgcc.engine.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;

/** A CHECK constraint, over the row at its table's slot place. */
public final class CheckRule extends RowRule {
  private final TableSpec.Check declared;
  private final Expr condition;

  public CheckRule(TableSpec.Check declared, Expr condition, int[] columns) {
    super(columns);
    this.declared = declared;
    this.condition = condition;
  }

  @Override
  void verify(Frame frame, Table table, int slot) {
    if (condition.eval(frame) instanceof Boolean holds && !holds) {
      throw SqlState.CHECK_VIOLATED.error(
          "Check constraint \"%s\" (%s) is violated by %s"
              .formatted(
                  declared.name(), declared.sql(), Columns.show(frame, table, slot, columns)));
    }
  }
}
