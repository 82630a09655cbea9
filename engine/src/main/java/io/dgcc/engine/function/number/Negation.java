package io.dgcc.engine.function.number;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Numbers;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** The unary minus. */
final class Negation extends Expr {
  private final Expr operand;

  Negation(Expr operand) {
    super(operand.type(), operand);
    this.operand = operand;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    Object value = operand.eval(frame);
    return value == null ? null : negate(value, type());
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Vector values = operand.evalAll(batch, frame);
    LongVector given = type().kind().isApproximate() ? null : values.longs();
    LongVector negated =
        given == null
            ? null
            : VectorArithmetic.exact(
                Arithmetic.Operator.SUBTRACT,
                new LongVector(given.encoding(), new long[batch.size()]),
                given,
                given.encoding());
    if (negated != null && (!type().kind().isInteger() || negated.fitsBits(type().precision()))) {
      return negated;
    }
    return BoxedVector.of(
        batch.size(),
        row -> values.isNull(row) ? null : negate(requireNonNull(values.get(row)), type()));
  }

  @Override
  public Value compile(Code code) {
    return type().kind().isInteger()
        ? code.narrow(code.call(Unboxed.class, "subtract", 0L, code.integer(operand)), type())
        : super.compile(code);
  }

  static Object negate(Object value, DataType type) {
    if (value instanceof Long number) {
      if (number == Long.MIN_VALUE || !Numbers.fits(-number, type.kind())) {
        throw Numbers.outOfRange(BigInteger.valueOf(number).negate(), type);
      }
      return -number;
    } else if (value instanceof BigDecimal number) {
      return number.negate();
    } else if (value instanceof Interval interval) {
      return new Interval(interval.fields(), interval.amount().negate());
    }
    return Numbers.approximate(-((Number) value).doubleValue(), type.kind());
  }
}
