package io.dgcc.engine.function.number;

import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Arithmetic in NUMERIC or DECFLOAT. Only a quotient is rounded. */
final class DecimalArithmetic extends BinaryArithmetic<BigDecimal> {
  /** At a finer scale, products of everyday amounts would overflow a long. */
  private static final int FINEST_UNBOXED_PRODUCT = 10;

  private final boolean floating;

  /** Whether the type was cut to the limit on digits, so that a result can pass that limit. */
  private final boolean unbounded;

  DecimalArithmetic(Arithmetic.Operator operator, DataType type, Expr left, Expr right) {
    super(BigDecimal.class, operator, type, left, right);
    floating = type.kind() == TypeKind.DECFLOAT;
    unbounded = Math.max(type.precision(), type.scale()) == Limits.DECIMAL_DIGITS;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return apply((BigDecimal) left.eval(frame), (BigDecimal) right.eval(frame));
  }

  @Override
  @Nullable LongVector applyAll(LongVector a, LongVector b, int size) {
    return VectorArithmetic.decimal(operator, a, b, type().kind());
  }

  @Override
  public Value compile(Code code) {
    Value a = left.compile(code);
    Value b = right.compile(code);
    if (!floating && a.isDecimal() && b.isDecimal()) {
      if (operator == Arithmetic.Operator.ADD || operator == Arithmetic.Operator.SUBTRACT) {
        int scale = Math.max(a.scale(), b.scale());
        return new Value(
            code.call(
                Unboxed.class, operator.method(), code.rescale(a, scale), code.rescale(b, scale)),
            scale);
      } else if (operator == Arithmetic.Operator.MULTIPLY
          && a.scale() + b.scale() <= FINEST_UNBOXED_PRODUCT) {
        return new Value(
            code.call(Unboxed.class, operator.method(), a.term(), b.term()), a.scale() + b.scale());
      }
    }
    return code.apply(
        (frame, both) -> apply((BigDecimal) both[0], (BigDecimal) both[1]), List.of(a, b));
  }

  @Override
  @Nullable BigDecimal apply(@Nullable BigDecimal a, @Nullable BigDecimal b) {
    if (a == null || b == null) {
      return null;
    }
    BigDecimal result =
        operator == Arithmetic.Operator.ADD
            ? a.add(b)
            : operator == Arithmetic.Operator.SUBTRACT ? a.subtract(b) : scale(a, b);
    return floating ? Numbers.decfloat(result) : unbounded ? Numbers.decimal(result) : result;
  }

  private BigDecimal scale(BigDecimal a, BigDecimal b) {
    if (operator == Arithmetic.Operator.MULTIPLY) {
      return a.multiply(b);
    } else if (b.signum() == 0) {
      throw Arithmetic.divisionByZero(a);
    } else if (operator == Arithmetic.Operator.REMAINDER) {
      return Numbers.remainder(a, b);
    }
    return Numbers.quotient(a, b, type());
  }
}
