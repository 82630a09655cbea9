package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.Vector;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The states of an aggregate over groups that are numbered from 0. One thread owns it. This class
 * keeps an {@link Accumulator} for each group, and its subclasses leave to it what they cannot hold
 * unboxed.
 */
public class Accumulators {
  private static final int ACCUMULATOR_BYTES = 56;

  private final Supplier<Accumulator> maker;
  private @Nullable Accumulator[] boxed = {};
  private int made;
  int room;

  Accumulators(Supplier<Accumulator> maker) {
    this.maker = maker;
  }

  /** Makes sure of so many groups. */
  public final void grow(int groups) {
    if (groups > room) {
      room = Math.max(groups, 2 * room);
      resize();
    }
  }

  /** Hears that there is more {@link #room}. */
  void resize() {}

  /** Adds each row's value of {@link Aggregate#argument} to its group. */
  public void add(int[] groups, Vector values, Frame frame) {
    for (int row = 0; row < groups.length; row++) {
      boxed(groups[row]).add(values.get(row), frame);
    }
  }

  public Vector results(int[] groups) {
    return BoxedVector.of(groups.length, row -> boxed(groups[row]).result());
  }

  public long sizeBytes() {
    return (long) ACCUMULATOR_BYTES * made + 2L * Long.BYTES * room;
  }

  final boolean anyBoxed() {
    return made > 0;
  }

  final Accumulator boxed(int group) {
    if (group >= boxed.length) {
      boxed = Arrays.copyOf(boxed, room);
    }
    Accumulator accumulator = boxed[group];
    if (accumulator == null) {
      accumulator = maker.get();
      boxed[group] = accumulator;
      made++;
    }
    return accumulator;
  }
}
