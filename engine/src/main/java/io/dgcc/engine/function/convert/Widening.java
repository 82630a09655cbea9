package io.dgcc.engine.function.convert;

import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.storage.type.Nanos;
import io.dgcc.storage.type.TypeKind;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The implicit conversions that can be made on unboxed vectors. */
final class Widening {
  /** No two decimals of 15 digits are the same double. */
  private static final double DISTINCT_BELOW = 1e15;

  private static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};

  private Widening() {}

  /** The converted values, or null if they must be boxed for it. */
  static @Nullable LongVector of(LongVector values, TypeKind from, TypeKind to) {
    if ((from.isInteger() && to.isDecimal())
        || (from == TypeKind.DECIMAL && to == TypeKind.DECFLOAT)) {
      return values.as(new Encoding(to, values.encoding().scale()));
    } else if (from == TypeKind.DATE && to == TypeKind.TIMESTAMP) {
      return values.times(Nanos.DAY, Encoding.TIMESTAMP);
    } else if (from == TypeKind.REAL && to == TypeKind.DOUBLE) {
      return values.as(Encoding.DOUBLE);
    } else if (from.isInteger() && to == TypeKind.DOUBLE) {
      long[] integers = values.values();
      long[] doubles = new long[values.size()];
      Arrays.setAll(
          doubles,
          row -> values.isNull(row) ? LongVector.NULL : Encoding.ofDouble((double) integers[row]));
      return new LongVector(Encoding.DOUBLE, doubles);
    }
    LongVector digits = null;
    for (int scale = 2;
        from == TypeKind.DOUBLE
            && to == TypeKind.DECFLOAT
            && digits == null
            && scale < POWERS.length;
        scale += 2) {
      digits = shortestDigits(values, scale);
    }
    return digits;
  }

  /**
   * A double stands for the shortest decimal that reads back as it. Null unless each has this
   * scale.
   */
  private static @Nullable LongVector shortestDigits(LongVector values, int scale) {
    long[] digits = new long[values.size()];
    for (int row = 0; row < digits.length; row++) {
      double value = Encoding.toDouble(values.values()[row]);
      double scaled = Math.rint(value * POWERS[scale]);
      if (values.isNull(row)) {
        digits[row] = LongVector.NULL;
      } else if (Math.abs(scaled) < DISTINCT_BELOW && scaled / POWERS[scale] == value) {
        digits[row] = (long) scaled;
      } else {
        return null;
      }
    }
    return new LongVector(new Encoding(TypeKind.DECFLOAT, scale), digits);
  }
}
