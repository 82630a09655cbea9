package io.dgcc.engine.vector;

import io.dgcc.storage.row.TextSlice;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import java.util.Comparator;

/** Compares two vectors row by row, in the order that {@link Ordering} gives their type. */
public final class VectorOrder {
  private VectorOrder() {}

  /**
   * The truth of a comparison for each row, which is unknown where a side is NULL.
   *
   * @param outcomes from the lowest bit: whether it holds for less, for equal and for greater
   */
  public static long[] compare(Vector left, Vector right, DataType type, int outcomes) {
    LongVector a = left.longs();
    LongVector b = a == null ? null : right.longs();
    if (a != null && b != null) {
      LongVector x = a.alignedWith(b);
      LongVector y = b.alignedWith(a);
      if (x != null && y != null) {
        return compare(x.values(), y.values(), left.size, outcomes);
      }
    }
    long[] truths = new long[left.size];
    Comparator<Object> order = Ordering.of(type);
    boolean bytes = comparesAsBytes(type);
    boolean padded = type.kind() == TypeKind.CHAR;
    boolean equality = outcomes == 0b010 || outcomes == 0b101;
    TextSlice one = new TextSlice();
    TextSlice other = new TextSlice();
    for (int row = 0; row < truths.length; row++) {
      int sign;
      if (bytes && left.show(row, one) && right.show(row, other)) {
        if (padded) {
          one.dropPadding();
          other.dropPadding();
        }
        sign = equality && one.length() != other.length() ? 1 : one.compareWith(other);
      } else if (left.isNull(row) || right.isNull(row)) {
        truths[row] = LongVector.NULL;
        continue;
      } else {
        sign = order.compare(left.get(row), right.get(row));
      }
      truths[row] = outcomes >> (Integer.signum(sign) + 1) & 1;
    }
    return truths;
  }

  /** The rows at which {@link #compare} is true. */
  public static int[] select(Vector left, Vector right, DataType type, int outcomes) {
    if (left instanceof LongVector numbers && outcomes != 0b101) {
      long bound = numbers.longOf(right);
      if (bound != LongVector.NULL && bound != Long.MAX_VALUE) {
        long least = (outcomes & 0b001) != 0 ? LongVector.NULL + 1 : bound + (~outcomes >> 1 & 1);
        long most = (outcomes & 0b100) != 0 ? Long.MAX_VALUE : bound - (~outcomes >> 1 & 1);
        return numbers.rowsWithin(least, most);
      }
    } else if (left instanceof TextVector text
        && right instanceof ConstantVector
        && outcomes == 0b010
        && comparesAsBytes(type)) {
      int[] rows = text.rowsEqualTo(right, type.kind() == TypeKind.CHAR);
      if (rows != null) {
        return rows;
      }
    }
    return Picks.withTruth(compare(left, right, type, outcomes), left.size, 1);
  }

  static boolean comparesAsBytes(DataType type) {
    return type.kind().isText() && type.kind() != TypeKind.VARCHAR_IGNORECASE;
  }

  private static long[] compare(long[] left, long[] right, int size, int outcomes) {
    long[] truths = new long[size];
    for (int row = 0; row < size; row++) {
      long a = left[row];
      long b = right[row];
      // The signs of a - b and b - a, put right for overflow: no branch, which would be
      // mispredicted.
      long down = a - b;
      long up = b - a;
      int less = (int) ((down ^ ((a ^ b) & (down ^ a))) >>> 63);
      int greater = (int) ((up ^ ((a ^ b) & (up ^ b))) >>> 63);
      truths[row] =
          a == LongVector.NULL || b == LongVector.NULL
              ? LongVector.NULL
              : outcomes >> (1 + greater - less) & 1;
    }
    return truths;
  }
}
