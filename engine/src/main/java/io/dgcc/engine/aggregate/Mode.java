package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.type.Ordering;
import java.util.Comparator;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** MODE: the commonest value, and of several the first in the order. */
final class Mode extends Accumulator {
  private final Comparator<Object> order;
  private final TreeMap<Object, Long> counts;
  private @Nullable Object best;
  private long most;

  private Mode(Comparator<Object> order) {
    this.order = order;
    this.counts = new TreeMap<>(order);
  }

  static Aggregate of(Expr value, boolean descending) {
    Comparator<Object> ascending = Ordering.of(value.type());
    return new Aggregate(
        value.type(), () -> new Mode(descending ? ascending.reversed() : ascending), value);
  }

  @Override
  void accept(Object value, Frame frame) {
    long count = counts.merge(value, 1L, Long::sum);
    if (count == 1) {
      frame.retain(new Object[] {value, count});
    }
    if (best == null || count > most || (count == most && order.compare(value, best) < 0)) {
      best = counts.floorKey(value);
      most = count;
    }
  }

  @Override
  public @Nullable Object result() {
    return best;
  }
}
