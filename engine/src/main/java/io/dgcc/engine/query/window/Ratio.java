package io.dgcc.engine.query.window;

import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** RATIO_TO_REPORT: a value's share of its partition's sum. */
final class Ratio extends WindowFunction {
  private final Expr value;

  Ratio(Expr value) {
    super(DataType.DOUBLE);
    this.value = value;
  }

  @Override
  void compute(Partition partition) {
    @Nullable Object[] values = new Object[partition.size()];
    double sum = 0;
    for (int row = 0; row < values.length; row++) {
      values[row] = value.eval(partition.at(row));
      sum += values[row] instanceof Double number ? number : 0;
    }
    for (int row = 0; sum != 0 && row < values.length; row++) {
      if (values[row] instanceof Double number) {
        partition.set(row, Numbers.approximate(number / sum, TypeKind.DOUBLE));
      }
    }
  }
}
