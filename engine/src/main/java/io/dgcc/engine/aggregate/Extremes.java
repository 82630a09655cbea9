package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** MIN or MAX over many groups. Equal values may differ in scale, so their order is kept. */
final class Extremes extends Accumulators {
  private final int sign;
  private @Nullable Encoding encoding;
  private long[] best = {};

  Extremes(Supplier<Accumulator> maker, int sign) {
    super(maker);
    this.sign = sign;
  }

  @Override
  void resize() {
    int before = best.length;
    best = Arrays.copyOf(best, room);
    Arrays.fill(best, before, room, LongVector.NULL);
  }

  @Override
  public void add(int[] groups, Vector values, Frame frame) {
    LongVector numbers = anyBoxed() ? null : values.longs();
    if (numbers == null || (encoding != null && !encoding.isLike(numbers.encoding()))) {
      if (groups.length > 0) {
        box(frame);
        super.add(groups, values, frame);
      }
      return;
    }
    encoding = numbers.encoding();
    long[] longs = numbers.values();
    for (int row = 0; row < groups.length; row++) {
      long value = longs[row];
      long known = best[groups[row]];
      if (value != LongVector.NULL
          && (known == LongVector.NULL || (sign > 0 ? value > known : value < known))) {
        best[groups[row]] = value;
      }
    }
  }

  private void box(Frame frame) {
    for (int group = 0; encoding != null && group < best.length; group++) {
      if (best[group] != LongVector.NULL) {
        boxed(group).add(encoding.box(best[group]), frame);
      }
    }
    encoding = null;
  }

  @Override
  public Vector results(int[] groups) {
    return encoding == null ? super.results(groups) : new LongVector(encoding, best).pick(groups);
  }
}
