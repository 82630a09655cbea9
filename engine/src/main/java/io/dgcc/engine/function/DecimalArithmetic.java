package io.dgcc.engine.function;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Arithmetic in NUMERIC or DECFLOAT. Only a quotient is rounded. */
final class DecimalArithmetic extends Expr {
  private final Arithmetic.Operator operator;
  private final Expr left;
  private final Expr right;
  private final boolean floating;

  /** Whether the type was cut to the limit on digits, so that a result can pass that limit. */
  private final boolean unbounded;

  DecimalArithmetic(Arithmetic.Operator operator, DataType type, Expr left, Expr right) {
    super(type, left, right);
    this.operator = operator;
    this.left = left;
    this.right = right;
    floating = type.kind() == TypeKind.DECFLOAT;
    unbounded = Math.max(type.precision(), type.scale()) == Limits.DECIMAL_DIGITS;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    BigDecimal a = (BigDecimal) left.eval(frame);
    BigDecimal b = (BigDecimal) right.eval(frame);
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
