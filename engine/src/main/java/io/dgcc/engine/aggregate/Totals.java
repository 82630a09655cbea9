package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.MixedVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * SUM or AVG over many groups. Exact numbers are added as longs, apart for each scale. All else,
 * and whatever overflows, goes to a group's {@link Sums.Total}.
 */
final class Totals extends Accumulators {
  private final DataType type;
  private final boolean average;
  private final List<AtScale> scales = new ArrayList<>(1);

  private static final class AtScale {
    final int scale;
    long[] sums;
    long[] counts;

    AtScale(int scale, int room) {
      this.scale = scale;
      sums = new long[room];
      counts = new long[room];
    }
  }

  Totals(DataType type, boolean average) {
    super(() -> new Sums.Total(type, average));
    this.type = type;
    this.average = average;
  }

  @Override
  void resize() {
    for (AtScale each : scales) {
      each.sums = Arrays.copyOf(each.sums, room);
      each.counts = Arrays.copyOf(each.counts, room);
    }
  }

  @Override
  public long sizeBytes() {
    return super.sizeBytes() + 2L * Long.BYTES * room * Math.max(0, scales.size() - 1);
  }

  @Override
  public void add(int[] groups, Vector values, Frame frame) {
    if (values instanceof MixedVector mixed && type.kind().isDecimal()) {
      mixed.forEachPart((rows, part) -> add(Picks.compose(groups, rows), part, frame));
      return;
    }
    LongVector numbers = values.longs();
    if (numbers == null || numbers.encoding().isApproximate()) {
      super.add(groups, values, frame);
    } else {
      add(groups, numbers, atScale(numbers.encoding().scale()), frame);
    }
  }

  private void add(int[] groups, LongVector numbers, AtScale target, Frame frame) {
    long[] longs = numbers.values();
    long[] sums = target.sums;
    long[] counts = target.counts;
    for (int row = 0; row < groups.length; row++) {
      long value = longs[row];
      if (value != LongVector.NULL) {
        int group = groups[row];
        long sum = sums[group] + value;
        if (((sums[group] ^ sum) & (value ^ sum)) < 0 || sum == LongVector.NULL) {
          boxed(group).add(numbers.get(row), frame);
        } else {
          sums[group] = sum;
          counts[group]++;
        }
      }
    }
  }

  private AtScale atScale(int scale) {
    for (AtScale each : scales) {
      if (each.scale == scale) {
        return each;
      }
    }
    AtScale made = new AtScale(scale, room);
    scales.add(made);
    return made;
  }

  @Override
  public Vector results(int[] groups) {
    if (average
        || anyBoxed()
        || scales.size() != 1
        || !(type.kind().isDecimal() || type.kind().isInteger())) {
      return BoxedVector.of(groups.length, row -> result(groups[row]));
    }
    AtScale only = scales.get(0);
    long[] totals = new long[groups.length];
    for (int row = 0; row < totals.length; row++) {
      totals[row] = only.counts[groups[row]] == 0 ? LongVector.NULL : only.sums[groups[row]];
    }
    return new LongVector(new Encoding(type.kind(), only.scale), totals);
  }

  private @Nullable Object result(int group) {
    BigDecimal sum = BigDecimal.ZERO;
    long count = 0;
    for (AtScale each : scales) {
      if (each.counts[group] > 0) {
        sum = sum.add(BigDecimal.valueOf(each.sums[group], each.scale));
        count += each.counts[group];
      }
    }
    return (anyBoxed() ? (Sums.Total) boxed(group) : new Sums.Total(type, average))
        .resultWith(sum, count);
  }
}
