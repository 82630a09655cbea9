package io.dgcc.engine.code;

import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.value.ValueHash;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What generated code calls to compute with numbers in longs. An integer is itself, and a decimal
 * is its digits at a scale that the code knows. Whatever does not fit, or is an error in SQL,
 * throws a {@link Bailout}.
 */
public final class Unboxed {
  public static final long NULL = Long.MIN_VALUE;
  public static final int MOST_DIGITS = 18;

  private Unboxed() {}

  public static void require(boolean condition) {
    if (!condition) {
      throw new Bailout();
    }
  }

  public static boolean isNumber(long number) {
    return number != NULL;
  }

  public static boolean isSlot(int slot) {
    return slot >= 0;
  }

  public static long ofInteger(@Nullable Object value) {
    return value == null ? NULL : checked((Long) value);
  }

  public static long ofDecimal(@Nullable Object value, int scale) {
    if (value == null) {
      return NULL;
    }
    BigDecimal number = (BigDecimal) value;
    require(number.scale() == scale && number.precision() <= MOST_DIGITS);
    return number.scaleByPowerOfTen(scale).longValue();
  }

  public static @Nullable Object toInteger(long number) {
    return number == NULL ? null : (Object) number;
  }

  public static @Nullable Object toDecimal(long digits, int scale) {
    return digits == NULL ? null : BigDecimal.valueOf(digits, scale);
  }

  public static long ofCell(long cell) {
    require(!RowStore.ownsSpace(cell));
    return RowStore.numberOf(cell);
  }

  public static long toCell(long number) {
    long cell = RowStore.cellOf(number);
    require(!RowStore.ownsSpace(cell));
    return cell;
  }

  public static long add(long a, long b) {
    if (a == NULL || b == NULL) {
      return NULL;
    }
    long sum = a + b;
    require(((a ^ sum) & (b ^ sum)) >= 0);
    return checked(sum);
  }

  public static long subtract(long a, long b) {
    return add(a, -b);
  }

  public static long multiply(long a, long b) {
    if (a == NULL || b == NULL) {
      return NULL;
    }
    long product = a * b;
    require(Math.multiplyHigh(a, b) == product >> 63);
    return checked(product);
  }

  public static long divide(long a, long b) {
    if (a == NULL || b == NULL) {
      return NULL;
    }
    require(b != 0);
    return a / b;
  }

  public static long remainder(long a, long b) {
    if (a == NULL || b == NULL) {
      return NULL;
    }
    require(b != 0);
    return a % b;
  }

  public static long and(long a, long b) {
    return a == NULL || b == NULL ? NULL : checked(a & b);
  }

  /** Divides by a power of ten, and rounds half away from zero. */
  public static long round(long digits, long divisor) {
    if (digits == NULL) {
      return NULL;
    }
    return digits / divisor + (Math.abs(digits % divisor) >= divisor / 2 ? Long.signum(digits) : 0);
  }

  /** The number, which must be from {@code least} to {@code most}. */
  public static long within(long number, long least, long most) {
    require((number >= least && number <= most) || number == NULL);
    return number;
  }

  /**
   * A comparison, with a bit for each outcome that it accepts: less, equal and greater, from the
   * lowest.
   */
  public static boolean compare(long a, long b, int outcomes) {
    return a != NULL && b != NULL && ((a < b ? 1 : a == b ? 2 : 4) & outcomes) != 0;
  }

  public static @Nullable Object item(@Nullable Object @Nullable [] array, long position) {
    if (array == null || position == NULL) {
      return null;
    }
    require(position >= 1 && position <= array.length);
    return array[(int) position - 1];
  }

  public static long cardinality(Object @Nullable [] array) {
    return array == null ? NULL : array.length;
  }

  public static long length(@Nullable String text) {
    return text == null ? NULL : text.length();
  }

  /** What {@link ValueHash#of} gives for an integer. */
  public static long hash(long number) {
    return number == NULL ? ValueHash.of(null, TypeKind.BIGINT) : number;
  }

  private static long checked(long number) {
    require(number != NULL);
    return number;
  }
}
