package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import java.util.Arrays;
import java.util.function.Supplier;

/** COUNT over many groups. */
final class Counts extends Accumulators {
  private long[] counts = {};

  Counts(Supplier<Accumulator> maker) {
    super(maker);
  }

  @Override
  void resize() {
    counts = Arrays.copyOf(counts, room);
  }

  @Override
  public void add(int[] groups, Vector values, Frame frame) {
    if (!(values instanceof ConstantVector) || values.isNull(0)) {
      for (int row = 0; row < groups.length; row++) {
        counts[groups[row]] += values.isNull(row) ? 0 : 1;
      }
    } else if (room == 1) {
      counts[0] += groups.length;
    } else {
      for (int group : groups) {
        counts[group]++;
      }
    }
  }

  @Override
  public Vector results(int[] groups) {
    return new LongVector(Encoding.INTEGER, counts).pick(groups);
  }
}
