package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** MEDIAN of numbers: the middle one, or the mean of the middle two. */
final class Median extends Accumulator {
  private static final BigDecimal HALF = new BigDecimal("0.5");

  private final List<BigDecimal> values = new ArrayList<>();

  private Median() {}

  static Aggregate of(Expr argument) {
    TypeKind kind = argument.type().kind();
    if (!kind.isNumeric() && kind != TypeKind.NULL) {
      throw DbException.unsupported("MEDIAN of " + argument.type());
    }
    return new Aggregate(
        DataType.ANY_DECIMAL, Median::new, Casts.coerce(argument, DataType.ANY_DECIMAL));
  }

  @Override
  void accept(Object value, Frame frame) {
    frame.retain(new Object[] {value});
    values.add((BigDecimal) value);
  }

  @Override
  public @Nullable Object result() {
    if (values.isEmpty()) {
      return null;
    }
    Collections.sort(values);
    BigDecimal low = values.get((values.size() - 1) / 2);
    BigDecimal high = values.get(values.size() / 2);
    return low.compareTo(high) == 0 ? low : Numbers.decimal(low.add(high).multiply(HALF));
  }
}
