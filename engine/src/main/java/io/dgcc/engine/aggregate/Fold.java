package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An aggregate whose state is one value of its argument's type. */
final class Fold extends Accumulator {
  private final BinaryOperator<Object> combine;
  private final UnaryOperator<Object> finish;
  private @Nullable Object state;

  private Fold(BinaryOperator<Object> combine) {
    this(combine, UnaryOperator.identity());
  }

  private Fold(BinaryOperator<Object> combine, UnaryOperator<Object> finish) {
    this.finish = finish;
    this.combine = combine;
  }

  static Aggregate of(Expr argument, BinaryOperator<Object> combine) {
    return new Aggregate(argument.type(), () -> new Fold(combine), argument);
  }

  /** The greatest value if the sign is positive, and otherwise the least. */
  static Aggregate extreme(Expr argument, int sign) {
    Comparator<Object> order = Ordering.of(argument.type());
    BinaryOperator<Object> better =
        (best, next) -> Integer.signum(order.compare(next, best)) == sign ? next : best;
    Supplier<Accumulator> maker = () -> new Fold(better);
    Expr value = Casts.result(argument);
    return new Aggregate(value.type(), maker, () -> new Extremes(maker, sign), value);
  }

  /** A bitwise aggregate, whose result may be inverted. A shorter binary value ends in zeros. */
  static Aggregate bits(String name, Expr argument, LongBinaryOperator operator, boolean inverted) {
    TypeKind kind = argument.type().kind();
    if (!kind.isInteger() && !kind.isBinary() && kind != TypeKind.NULL) {
      throw SqlState.INVALID_VALUE.error(
          name + " needs an integer or a binary value, not " + argument.type());
    }
    BinaryOperator<Object> combine = (a, b) -> bitwise(a, b, operator);
    UnaryOperator<Object> finish = all -> inverted ? bitwise(all, all, (a, b) -> ~a) : all;
    return new Aggregate(argument.type(), () -> new Fold(combine, finish), argument);
  }

  private static Object bitwise(Object left, Object right, LongBinaryOperator operator) {
    if (!(left instanceof byte[] a && right instanceof byte[] b)) {
      return operator.applyAsLong((Long) left, (Long) right);
    }
    byte[] result = Arrays.copyOf(a, Math.max(a.length, b.length));
    for (int i = 0; i < result.length; i++) {
      result[i] = (byte) operator.applyAsLong(result[i], i < b.length ? b[i] : 0);
    }
    return result;
  }

  /** The greatest common divisor, or else the least common multiple. */
  static Aggregate common(String name, Expr argument, boolean divisor) {
    DataType from = argument.type();
    if (!from.kind().isInteger()
        && from.kind() != TypeKind.NULL
        && !(from.kind() == TypeKind.DECIMAL && from.scale() == 0)) {
      throw SqlState.INVALID_VALUE.error(name + " needs a whole number, not " + from);
    }
    BinaryOperator<Object> combine =
        (left, right) -> {
          BigInteger a = ((BigDecimal) left).toBigInteger();
          BigInteger b = ((BigDecimal) right).toBigInteger();
          BigInteger gcd = a.gcd(b);
          return Numbers.decimal(
              new BigDecimal(divisor || gcd.signum() == 0 ? gcd : a.divide(gcd).multiply(b)));
        };
    DataType type = DataType.decimal(Limits.DECIMAL_DIGITS, 0);
    return new Aggregate(
        type,
        () -> new Fold(combine, all -> ((BigDecimal) all).abs()),
        Casts.coerce(argument, type));
  }

  @Override
  void accept(Object value, Frame frame) {
    state = state == null ? value : combine.apply(state, value);
  }

  @Override
  public @Nullable Object result() {
    return state == null ? null : finish.apply(state);
  }
}
