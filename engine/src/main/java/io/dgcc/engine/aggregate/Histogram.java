package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.RowValue;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** HISTOGRAM: each value, null first, with how often it occurs. */
final class Histogram extends Accumulator {
  private final TreeMap<Object, Long> counts;
  private long nulls;

  private Histogram(DataType type) {
    counts = new TreeMap<>(Ordering.of(type));
  }

  static Aggregate of(Expr value) {
    DataType entry =
        DataType.rowOf(List.of("VALUE", "COUNT"), List.of(value.type(), DataType.BIGINT));
    return new Aggregate(DataType.arrayOf(entry), () -> new Histogram(value.type()), value);
  }

  @Override
  public void add(@Nullable Object value, Frame frame) {
    nulls += value == null ? 1 : 0;
    super.add(value, frame);
  }

  @Override
  void accept(Object value, Frame frame) {
    if (counts.merge(value, 1L, Long::sum) == 1) {
      Conversions.checkCardinality(counts.size());
      frame.retain(new Object[] {value, 1L});
    }
  }

  @Override
  public Object result() {
    List<RowValue> entries = new ArrayList<>();
    if (nulls > 0) {
      entries.add(new RowValue(new @Nullable Object[] {null, nulls}));
    }
    counts.forEach((value, count) -> entries.add(new RowValue(new Object[] {value, count})));
    Conversions.checkCardinality(entries.size());
    return entries.toArray();
  }
}
