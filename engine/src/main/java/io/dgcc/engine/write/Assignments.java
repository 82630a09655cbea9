package io.dgcc.engine.write;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import java.util.List;
import java.util.Map;

/** The SET list of an update. Each value already has its column's type. */
public final class Assignments {
  final int[] columns;
  final Expr[] values;

  /** The same as amounts to add, if the list commutes with others; else empty. */
  final Addend[] addends;

  public Assignments(Map<Integer, Expr> valueByColumn) {
    this(valueByColumn, List.of());
  }

  public Assignments(Map<Integer, Expr> valueByColumn, List<Addend> addends) {
    this.addends = addends.toArray(new Addend[0]);
    columns = Ints.toArray(valueByColumn.keySet());
    values = valueByColumn.values().toArray(Expr[]::new);
  }

  public int[] columns() {
    return columns.clone();
  }
}
