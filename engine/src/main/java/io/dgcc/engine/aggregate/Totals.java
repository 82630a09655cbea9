package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * SUM or AVG over many groups. Exact numbers in the first encoding are added as longs, and all
 * else, or whatever overflows, by a group's {@link Sums.Total}.
 */
final class Totals extends Accumulators {
  private final DataType type;
  private final boolean average;
  private @Nullable Encoding encoding;
  private long[] sums = {};
  private long[] counts = {};

  Totals(DataType type, boolean average) {
    super(() -> new Sums.Total(type, average));
    this.type = type;
    this.average = average;
  }

  @Override
  void resize() {
    sums = Arrays.copyOf(sums, room);
    counts = Arrays.copyOf(counts, room);
  }

  @Override
  public void add(int[] groups, Vector values, Frame frame) {
    LongVector numbers = unboxed(values);
    if (numbers == null) {
      super.add(groups, values, frame);
      return;
    }
    long[] longs = numbers.values();
    for (int row = 0; row < groups.length; row++) {
      long value = longs[row];
      if (value != LongVector.NULL) {
        int group = groups[row];
        long sum = sums[group] + value;
        if (((sums[group] ^ sum) & (value ^ sum)) < 0 || sum == LongVector.NULL) {
          boxed(group).add(values.get(row), frame);
        } else {
          sums[group] = sum;
          counts[group]++;
        }
      }
    }
  }

  private @Nullable LongVector unboxed(Vector values) {
    LongVector numbers = values.longs();
    if (numbers == null || numbers.encoding().isApproximate()) {
      return null;
    }
    encoding = encoding == null ? numbers.encoding() : encoding;
    if (encoding.isLike(numbers.encoding())) {
      return numbers;
    }
    // A DECFLOAT has no scale to keep.
    boolean floating =
        encoding.kind() == TypeKind.DECFLOAT && numbers.encoding().kind() == TypeKind.DECFLOAT;
    return floating && numbers.encoding().scale() < encoding.scale()
        ? numbers.atScale(encoding.scale())
        : null;
  }

  @Override
  public Vector results(int[] groups) {
    if (encoding == null) {
      return super.results(groups);
    }
    Encoding held = encoding;
    if (average || anyBoxed()) {
      return BoxedVector.of(
          groups.length,
          row -> {
            int group = groups[row];
            Sums.Total rest =
                anyBoxed() ? (Sums.Total) boxed(group) : new Sums.Total(type, average);
            return rest.resultWith(BigDecimal.valueOf(sums[group], held.scale()), counts[group]);
          });
    }
    long[] totals = new long[groups.length];
    Arrays.setAll(totals, row -> counts[groups[row]] == 0 ? LongVector.NULL : sums[groups[row]]);
    return new LongVector(new Encoding(type.kind(), held.scale()), totals);
  }
}
