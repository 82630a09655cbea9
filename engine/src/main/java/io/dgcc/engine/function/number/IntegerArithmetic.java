package io.dgcc.engine.function.number;

import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import org.jspecify.annotations.Nullable;

/** Arithmetic in one of the four integer types, which fails where it would overflow. */
final class IntegerArithmetic extends BinaryArithmetic<Long> {

  private final int spareBits;

  IntegerArithmetic(Arithmetic.Operator operator, DataType type, Expr left, Expr right) {
    super(Long.class, operator, type, left, right);
    spareBits = Long.SIZE - type.precision();
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return apply((Long) left.eval(frame), (Long) right.eval(frame));
  }

  @Override
  @Nullable LongVector applyAll(LongVector a, LongVector b, int size) {
    LongVector result = VectorArithmetic.exact(operator, a, b, Encoding.INTEGER);
    return result != null && result.fitsBits(type().precision()) ? result : null;
  }

  @Override
  @Nullable Long apply(@Nullable Long a, @Nullable Long b) {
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
