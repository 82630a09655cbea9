package io.dgcc.engine.query.access;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;

/** The number of rows in a table, without a walk over them. */
public final class RowCount extends Expr {
  private final Table table;

  public RowCount(Table table) {
    super(DataType.BIGINT);
    this.table = table;
  }

  @Override
  public Dependency dependency() {
    return Dependency.DATA;
  }

  @Override
  public Object eval(Frame frame) {
    return frame.rows().count(table);
  }
}
