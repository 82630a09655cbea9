package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** Arithmetic in DOUBLE or REAL. A REAL result computed as a double and then rounded is exact. */
final class FloatArithmetic extends Expr {
  private final Arithmetic.Operator operator;
  private final Expr left;
  private final Expr right;

  FloatArithmetic(Arithmetic.Operator operator, DataType type, Expr left, Expr right) {
    super(type, left, right);
    this.operator = operator;
    this.left = left;
    this.right = right;
  }

  @Override
  public int signInSum(int operand) {
    return operator.signOf(operand);
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return apply((Number) left.eval(frame), (Number) right.eval(frame));
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Vector a = left.evalAll(batch, frame);
    Vector b = right.evalAll(batch, frame);
    LongVector x = a.longs();
    LongVector y = x == null ? null : b.longs();
    LongVector result =
        x == null || y == null ? null : applyAll(x.values(), y.values(), batch.size());
    return result != null
        ? result
        : BoxedVector.of(batch.size(), row -> apply((Number) a.get(row), (Number) b.get(row)));
  }

  private @Nullable LongVector applyAll(long[] a, long[] b, int size) {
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

  private @Nullable Object apply(@Nullable Number a, @Nullable Number b) {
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
