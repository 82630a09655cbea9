package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** Arithmetic in DOUBLE or REAL. A REAL result computed as a double and then rounded is exact. */
final class FloatArithmetic extends BinaryArithmetic<Number> {

  FloatArithmetic(Arithmetic.Operator operator, DataType type, Expr left, Expr right) {
    super(Number.class, operator, type, left, right);
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return apply((Number) left.eval(frame), (Number) right.eval(frame));
  }

  @Override
  @Nullable LongVector applyAll(LongVector first, LongVector second, int size) {
    long[] a = first.values();
    long[] b = second.values();
    boolean real = type().kind() == TypeKind.REAL;
    long[] results = new long[size];
    for (int row = 0; row < size; row++) {
      double y = Encoding.toDouble(b[row]);
      if (a[row] == LongVector.NULL || b[row] == LongVector.NULL) {
        results[row] = LongVector.NULL;
      } else if (dividesByZero(y)) {
        return null;
      } else {
        double result = compute(Encoding.toDouble(a[row]), y);
        results[row] = Encoding.ofDouble((real ? (double) (float) result : result) + 0.0);
      }
    }
    return new LongVector(real ? Encoding.REAL : Encoding.DOUBLE, results);
  }

  @Override
  @Nullable Object apply(@Nullable Number a, @Nullable Number b) {
    if (a == null || b == null) {
      return null;
    } else if (dividesByZero(b.doubleValue())) {
      throw Arithmetic.divisionByZero(a);
    }
    return Numbers.approximate(compute(a.doubleValue(), b.doubleValue()), type().kind());
  }

  private boolean dividesByZero(double y) {
    return y == 0
        && (operator == Arithmetic.Operator.DIVIDE || operator == Arithmetic.Operator.REMAINDER);
  }

  private double compute(double x, double y) {
    return switch (operator) {
      case ADD -> x + y;
      case SUBTRACT -> x - y;
      case MULTIPLY -> x * y;
      case DIVIDE -> x / y;
      case REMAINDER -> x % y;
    };
  }
}
