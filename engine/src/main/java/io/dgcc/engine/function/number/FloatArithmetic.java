package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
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
    Number a = (Number) left.eval(frame);
    Number b = (Number) right.eval(frame);
    if (a == null || b == null) {
      return null;
    }
    double x = a.doubleValue();
    double y = b.doubleValue();
    if (y == 0
        && (operator == Arithmetic.Operator.DIVIDE || operator == Arithmetic.Operator.REMAINDER)) {
      throw Arithmetic.divisionByZero(a);
    }
    return Numbers.approximate(
        switch (operator) {
          case ADD -> x + y;
          case SUBTRACT -> x - y;
          case MULTIPLY -> x * y;
          case DIVIDE -> x / y;
          case REMAINDER -> x % y;
        },
        type().kind());
  }
}
