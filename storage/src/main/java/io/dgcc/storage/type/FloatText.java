package io.dgcc.storage.type;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * Writes REAL and DOUBLE values with the fewest digits that read back as the same value. Java's own
 * digits for very large and very small numbers differ between its releases, and a log must replay
 * alike on all of them.
 */
final class FloatText {
  /** No two decimals of so many digits are the same normal double, or float. */
  private static final int DOUBLE_DIGITS = 15;

  private static final int FLOAT_DIGITS = 6;

  private FloatText() {}

  static String of(Number value) {

    double number = value.doubleValue();
    boolean single = value instanceof Float;

    boolean settled = Math.abs(number) >= 1e-3 && Math.abs(number) < (single ? 1e7 : 1e15);
    if (settled || number == 0 || !Double.isFinite(number)) {
      return value.toString();
    }
    return shortest(number, single);
  }

  static String shortest(double number, boolean single) {
    boolean normal = Math.abs(number) >= (single ? Float.MIN_NORMAL : Double.MIN_NORMAL);
    int digits = !normal ? 2 : single ? FLOAT_DIGITS : DOUBLE_DIGITS;
    BigDecimal exact = new BigDecimal(number);
    while (true) {
      BigDecimal rounded = exact.round(new MathContext(digits++, RoundingMode.HALF_EVEN));
      if ((single ? Float.parseFloat(rounded.toString()) : Double.parseDouble(rounded.toString()))
          == number) {
        return layOut(rounded.stripTrailingZeros());
      }
    }
  }

  private static String layOut(BigDecimal number) {
    int exponent = number.precision() - number.scale() - 1;
    boolean plain = exponent >= -3 && exponent < 7;
    String digits = (plain ? number : number.scaleByPowerOfTen(-exponent)).toPlainString();
    return digits + (digits.indexOf('.') < 0 ? ".0" : "") + (plain ? "" : "E" + exponent);
  }
}
