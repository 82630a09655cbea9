package io.dgcc.engine.query.window;

import io.dgcc.engine.expr.Expr;
import org.jspecify.annotations.Nullable;

/** The window functions that give a value of another row: LAG, LEAD and NTH_VALUE with its kin. */
final class OtherRow extends WindowFunction {
  private final Expr value;
  private final Expr distance;
  private final boolean backwards;
  private final boolean framed;
  private final @Nullable Expr otherwise;
  private final boolean ignoresNulls;

  private OtherRow(
      Expr value,
      Expr distance,
      boolean backwards,
      boolean framed,
      @Nullable Expr otherwise,
      boolean ignoresNulls) {
    super(value.type());
    this.value = value;
    this.distance = distance;
    this.backwards = backwards;
    this.framed = framed;
    this.otherwise = otherwise;
    this.ignoresNulls = ignoresNulls;
  }

  /** Counts from the current row. */
  static OtherRow shifted(
      Expr value,
      Expr distance,
      boolean backwards,
      @Nullable Expr otherwise,
      boolean ignoresNulls) {
    return new OtherRow(value, distance, backwards, false, otherwise, ignoresNulls);
  }

  /** Counts from an end of the frame. */
  static OtherRow inFrame(Expr value, Expr position, boolean fromLast, boolean ignoresNulls) {
    return new OtherRow(value, position, fromLast, true, null, ignoresNulls);
  }

  @Override
  void compute(Partition partition) {
    int size = partition.size();
    @Nullable Object[] values = new Object[size];
    // The rows that count, and for each row how many of those come before it.
    int[] counted = new int[size];
    int[] before = new int[size + 1];
    for (int row = 0; row < size; row++) {
      values[row] = value.eval(partition.at(row));
      counted[before[row]] = row;
      before[row + 1] = before[row] + (ignoresNulls && values[row] == null ? 0 : 1);
    }
    for (int row = 0; row < size; row++) {
      long steps = atLeast(framed ? 1 : 0, distance, partition.at(row), "The number of rows");
      int found = steps == 0 ? row : find(partition, row, steps, counted, before);
      if (found >= 0) {
        partition.set(row, values[found]);
      } else if (otherwise != null) {
        partition.set(row, otherwise.eval(partition.at(row)));
      }
    }
  }

  private int find(Partition partition, int row, long steps, int[] counted, int[] before) {
    WindowFrame window = partition.window;
    int from = before[framed ? window.from(partition, row) : backwards ? 0 : row + 1];
    int to = before[framed ? window.to(partition, row) : backwards ? row : partition.size()];
    if (steps > to - from) {
      return -1;
    } else if (!framed || window.exclusion() == WindowFrame.Exclusion.NO_OTHERS) {
      return counted[(int) (backwards ? to - steps : from + steps - 1)];
    }
    long left = steps;
    for (int i = 0; i < to - from; i++) {
      int other = counted[backwards ? to - 1 - i : from + i];
      if (!window.excludes(partition, row, other) && --left == 0) {
        return other;
      }
    }
    return -1;
  }
}
