package io.dgcc.engine.function.number;

import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.storage.type.TypeKind;
import org.jspecify.annotations.Nullable;

/**
 * Arithmetic on unboxed vectors. Null stands for whatever only boxed values can tell, such as an
 * overflow.
 */
final class VectorArithmetic {
  private static final long NULL = LongVector.NULL;

  private VectorArithmetic() {}

  /** Integers, or the digits of decimals, for a result with this encoding. */
  static @Nullable LongVector exact(
      Arithmetic.Operator operator, LongVector left, LongVector right, Encoding result) {
    long[] a = left.values();
    long[] b = right.values();
    long[] out = new long[left.size()];
    boolean fits =
        switch (operator) {
          case ADD -> add(a, b, 1, out);
          case SUBTRACT -> add(a, b, -1, out);
          case MULTIPLY -> multiply(a, b, out);
          case DIVIDE, REMAINDER -> divide(a, b, operator == Arithmetic.Operator.REMAINDER, out);
        };
    return fits ? new LongVector(result, out) : null;
  }

  private static boolean add(long[] a, long[] b, int sign, long[] out) {
    for (int row = 0; row < out.length; row++) {
      long x = a[row];
      long y = b[row] * sign;
      long sum = x + y;
      if (x == NULL || y == NULL) {
        sum = NULL;
      } else if (((x ^ sum) & (y ^ sum)) < 0 || sum == NULL) {
        return false;
      }
      out[row] = sum;
    }
    return true;
  }

  private static boolean multiply(long[] a, long[] b, long[] out) {
    for (int row = 0; row < out.length; row++) {
      long x = a[row];
      long y = b[row];
      long product = x * y;
      if (x == NULL || y == NULL) {
        product = NULL;
      } else if (Math.multiplyHigh(x, y) != product >> 63 || product == NULL) {
        return false;
      }
      out[row] = product;
    }
    return true;
  }

  private static boolean divide(long[] a, long[] b, boolean remainder, long[] out) {
    for (int row = 0; row < out.length; row++) {
      long x = a[row];
      long y = b[row];
      if (x == NULL || y == NULL) {
        out[row] = NULL;
      } else if (y == 0) {
        return false;
      } else {
        out[row] = remainder ? x % y : x / y;
      }
    }
    return true;
  }

  static @Nullable LongVector decimal(
      Arithmetic.Operator operator, LongVector left, LongVector right, TypeKind kind) {
    int a = left.encoding().scale();
    int b = right.encoding().scale();
    if (operator == Arithmetic.Operator.MULTIPLY) {
      return a + b > Encoding.MOST_DIGITS
          ? null
          : exact(operator, left, right, new Encoding(kind, a + b));
    } else if (operator != Arithmetic.Operator.ADD && operator != Arithmetic.Operator.SUBTRACT) {
      return null;
    }
    int scale = Math.max(a, b);
    LongVector x = left.atScale(scale);
    LongVector y = right.atScale(scale);
    return x == null || y == null ? null : exact(operator, x, y, new Encoding(kind, scale));
  }
}
