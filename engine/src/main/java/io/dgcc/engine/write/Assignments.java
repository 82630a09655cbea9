package io.dgcc.engine.write;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import java.util.Map;

/** The SET list of an update. Each value already has its column's type. */
public final class Assignments {
  final int[] columns;
  final Expr[] values;

  public Assignments(Map<Integer, Expr> valueByColumn) {
    columns = Ints.toArray(valueByColumn.keySet());
    values = valueByColumn.values().toArray(Expr[]::new);
  }

  public int[] columns() {
    return columns.clone();
  }
}
