package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Tuple;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** PERCENTILE_CONT, PERCENTILE_DISC and MEDIAN. */
final class Percentile extends Accumulator {
  private static final BigDecimal HALF = new BigDecimal("0.5");

  private final Comparator<Object> order;
  private final boolean continuous;

  /** Null for a median. */
  private final @Nullable GroupArguments fraction;

  private final List<Object> values = new ArrayList<>();
  private int sorted;

  private Percentile(
      Comparator<Object> order, boolean continuous, @Nullable GroupArguments fraction) {
    this.order = order;
    this.continuous = continuous;
    this.fraction = fraction;
  }

  static Aggregate median(Expr argument) {
    Expr value = interpolated(argument);
    return new Aggregate(
        value.type(), () -> new Percentile(Ordering.of(value.type()), true, null), value);
  }

  static Aggregate of(
      String name, Expr fraction, Expr sortedBy, boolean descending, boolean continuous) {
    Expr value = continuous ? interpolated(sortedBy) : sortedBy;
    Comparator<Object> ascending = Ordering.of(value.type());
    Comparator<Object> order = descending ? ascending.reversed() : ascending;
    Tuple given = new Tuple(List.of(Casts.coerce(fraction, DataType.ANY_DECIMAL)));
    return new Aggregate(
        value.type(),
        () -> new Percentile(order, continuous, new GroupArguments(name, given)),
        value,
        fraction);
  }

  private static Expr interpolated(Expr value) {
    TypeKind kind = value.type().kind();
    return kind.isNumeric() || kind == TypeKind.NULL
        ? Casts.coerce(value, DataType.ANY_DECIMAL)
        : value;
  }

  @Override
  public void add(@Nullable Object value, Frame frame) {
    if (fraction != null
        && fraction.read(frame)[0] instanceof BigDecimal share
        && (share.signum() < 0 || share.compareTo(BigDecimal.ONE) > 0)) {
      throw SqlState.INVALID_VALUE.error("A percentile must be between 0 and 1, not " + share);
    }
    super.add(value, frame);
  }

  @Override
  void accept(Object value, Frame frame) {
    frame.retain(new Object[] {value});
    values.add(value);
  }

  @Override
  public @Nullable Object result() {
    if (values.isEmpty()
        || !((fraction == null ? HALF : fraction.known()[0]) instanceof BigDecimal share)) {
      return null;
    }
    sort();
    BigDecimal position = share.multiply(BigDecimal.valueOf(values.size() - 1));
    int before = position.intValue();
    BigDecimal past = position.subtract(BigDecimal.valueOf(before));
    Object low = values.get(before);
    Object high = past.signum() == 0 ? low : values.get(before + 1);
    if (order.compare(low, high) == 0) {
      return low;
    }
    Object between = continuous ? Interpolation.between(low, high, past) : null;
    return between != null ? between : past.compareTo(HALF) > 0 ? high : low;
  }

  /** A window's frame grows by a row at a time, which is then only put in its place. */
  private void sort() {
    if (sorted == values.size() - 1) {
      Object last = values.remove(sorted);
      int place =
          Collections.binarySearch(
              values, last, (known, next) -> order.compare(known, next) > 0 ? 1 : -1);
      values.add(-place - 1, last);
    } else if (sorted < values.size()) {
      values.sort(order);
    }
    sorted = values.size();
  }
}
