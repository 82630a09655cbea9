package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import java.util.Comparator;
import java.util.function.BinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An aggregate whose state is one value of its argument's type. */
final class Fold extends Accumulator {
  private final BinaryOperator<Object> combine;
  private @Nullable Object state;

  private Fold(BinaryOperator<Object> combine) {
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

  static Aggregate bits(String name, Expr argument, LongBinaryOperator operator) {
    TypeKind kind = argument.type().kind();
    if (!kind.isInteger() && kind != TypeKind.NULL) {
      throw SqlState.INVALID_VALUE.error(name + " needs an integer, not " + argument.type());
    }
    return of(argument, (a, b) -> operator.applyAsLong((Long) a, (Long) b));
  }

  @Override
  void accept(Object value, Frame frame) {
    state = state == null ? value : combine.apply(state, value);
  }

  @Override
  public @Nullable Object result() {
    return state;
  }
}
