package io.dgcc.engine.function.number;

/**
 * Powers and logarithms that are the same on every JVM, as {@link StrictMath}'s are, but rounded
 * from about 75 bits, so that {@code EXP(1)} is the double nearest to e.
 */
final class Exponentials {
  /** The unevaluated sum of two doubles, of which the first is that sum rounded. */
  private record Wide(double high, double low) {
    static Wide sum(double a, double b) {
      double high = a + b;
      double fromB = high - a;
      return new Wide(high, (a - (high - fromB)) + (b - fromB));
    }

    Wide plus(Wide other) {
      Wide highs = sum(high, other.high);
      return sum(highs.high, highs.low + low + other.low);
    }

    Wide times(Wide other) {
      double product = high * other.high;
      return sum(
          product, Math.fma(high, other.high, -product) + high * other.low + low * other.high);
    }

    Wide over(double divisor) {
      double quotient = high / divisor;
      return sum(quotient, (Math.fma(-quotient, divisor, high) + low) / divisor);
    }
  }

  private static final Wide ONE = new Wide(1, 0);
  private static final Wide LN_2 = new Wide(0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56);
  private static final int SERIES_TERMS = 18;

  private Exponentials() {}

  static double exp(double x) {
    double rough = StrictMath.exp(x);
    return isOrdinary(rough) ? wideExp(new Wide(x, 0)).high : rough;
  }

  static double log(double x) {
    return isOrdinary(x) ? wideLog(x).high : StrictMath.log(x);
  }

  static double pow(double base, double exponent) {
    double rough = StrictMath.pow(base, exponent);
    if (exponent == 2 || !isOrdinary(Math.abs(base)) || !isOrdinary(Math.abs(rough))) {
      return rough;
    }
    return Math.copySign(wideExp(wideLog(Math.abs(base)).times(new Wide(exponent, 0))).high, rough);
  }

  /**
   * Whether it is positive, and so far from the ends of the range that a low part loses nothing.
   */
  private static boolean isOrdinary(double x) {
    return x > 0x1p-900 && x < 0x1p900;
  }

  private static Wide wideExp(Wide x) {
    int doublings = (int) Math.rint(x.high / LN_2.high);
    Wide rest = x.plus(LN_2.times(new Wide(-doublings, 0)));
    Wide series = ONE;
    for (int n = SERIES_TERMS; n > 0; n--) {
      series = series.times(rest).over(n).plus(ONE);
    }
    return new Wide(Math.scalb(series.high, doublings), Math.scalb(series.low, doublings));
  }

  /** One step of Newton's method from the library's result. */
  private static Wide wideLog(double x) {
    double rough = StrictMath.log(x);
    return wideExp(new Wide(-rough, 0))
        .times(new Wide(x, 0))
        .plus(new Wide(-1, 0))
        .plus(new Wide(rough, 0));
  }
}
