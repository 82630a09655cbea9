package io.dgcc.engine.function.number;

import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import org.jspecify.annotations.Nullable;

/** Arithmetic in one of the four integer types, which fails where it would overflow. */
final class IntegerArithmetic extends Expr {
  private final Arithmetic.Operator operator;
  private final Expr left;
  private final Expr right;
  private final int spareBits;

  IntegerArithmetic(Arithmetic.Operator operator, DataType type, Expr left, Expr right) {
    super(type, left, right);
    this.operator = operator;
    this.left = left;
    this.right = right;
    spareBits = Long.SIZE - type.precision();
  }

  @Override
  public int signInSum(int operand) {
    return operator.signOf(operand);
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return apply((Long) left.eval(frame), (Long) right.eval(frame));
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Vector a = left.evalAll(batch, frame);
    Vector b = right.evalAll(batch, frame);
    LongVector x = a.longs();
    LongVector y = x == null ? null : b.longs();
    LongVector result =
        x == null || y == null ? null : VectorArithmetic.exact(operator, x, y, Encoding.INTEGER);
    return result != null && result.fitsBits(type().precision())
        ? result
        : BoxedVector.of(batch.size(), row -> apply((Long) a.get(row), (Long) b.get(row)));
  }

  private @Nullable Long apply(@Nullable Long a, @Nullable Long b) {
    if (a == null || b == null) {
      return null;
    }
    long result;
    try {
      result =
          operator == Arithmetic.Operator.ADD
              ? Math.addExact(a, b)
              : operator == Arithmetic.Operator.SUBTRACT ? Math.subtractExact(a, b) : scale(a, b);
    } catch (ArithmeticException e) {
      throw SqlState.NUMBER_OUT_OF_RANGE.error(
          "The result of arithmetic on " + a + " and " + b + " is out of range for " + type(), e);
    }
    if ((result << spareBits) >> spareBits != result) {
      throw Numbers.outOfRange(result, type());
    }
    return result;
  }

  @Override
  public Value compile(Code code) {
    return code.narrow(
        code.call(Unboxed.class, operator.method(), code.integer(left), code.integer(right)),
        type());
  }

  private long scale(long a, long b) {
    if (operator == Arithmetic.Operator.MULTIPLY) {
      return Math.multiplyExact(a, b);
    } else if (b == 0) {
      throw Arithmetic.divisionByZero(a);
    } else if (operator == Arithmetic.Operator.REMAINDER) {
      return a % b;
    }
    return b == -1 ? Math.negateExact(a) : a / b;
  }
}
