package io.dgcc.storage.type;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Conversions to the numeric types, and their ranges. */
public final class Numbers {
  private static final int SHORT_DIGITS = 500;

  private Numbers() {}

  /** Whether an integer type holds this value. */
  public static boolean fits(long value, TypeKind kind) {
    return switch (kind) {
      case TINYINT -> value == (byte) value;
      case SMALLINT -> value == (short) value;
      case INTEGER -> value == (int) value;
      default -> true;
    };
  }

  public static DbException outOfRange(Object value, DataType type) {
    return SqlState.NUMBER_OUT_OF_RANGE.error(
        "Value " + Literals.excerpt(value.toString()) + " is out of range for " + type);
  }

  /** The value as DECIMAL holds it: with a scale that is not negative, and within the limit. */
  public static BigDecimal decimal(BigDecimal value) {
    int scale = value.scale();
    if (scale >= 0
        && scale <= Limits.DECIMAL_DIGITS
        && value.precision() <= Limits.DECIMAL_DIGITS) {
      return value;
    }
    BigDecimal whole = scale < 0 ? rescale(value, Limits.DECIMAL_DIGITS, 0) : null;
    if (whole == null) {
      throw SqlState.VALUE_TOO_LONG.error(
          "A NUMERIC value has more than " + Limits.DECIMAL_DIGITS + " digits");
    }
    return whole;
  }

  /** The value without trailing zeros, as DECFLOAT holds it. */
  public static BigDecimal decfloat(BigDecimal value) {
    if (Math.abs((long) value.precision() - value.scale()) > Limits.DECFLOAT_EXPONENT
        && value.signum() != 0) {
      throw SqlState.NUMBER_OUT_OF_RANGE.error(
          "The exponent of a DECFLOAT value is beyond " + Limits.DECFLOAT_EXPONENT);
    }
    // The library strips one zero for each division, which is quadratic in a long number.
    BigDecimal rest = value;
    for (int zeros = Integer.highestOneBit(value.precision()); zeros >= 32; zeros /= 2) {
      BigInteger[] parts = rest.unscaledValue().divideAndRemainder(BigInteger.TEN.pow(zeros));
      if (parts[1].signum() == 0) {
        rest = new BigDecimal(parts[0], rest.scale() - zeros);
      }
    }
    return rest.stripTrailingZeros();
  }

  /** The value of REAL or DOUBLE that is nearest to this one. */
  public static Object approximate(double value, TypeKind kind) {
    if (kind == TypeKind.REAL) {
      return (float) value + 0.0f;
    }
    return value + 0.0;
  }

  /** A quotient rounded to the scale of a NUMERIC type, or to the precision of a DECFLOAT type. */
  public static BigDecimal quotient(BigDecimal dividend, BigDecimal divisor, DataType type) {
    if (type.kind() == TypeKind.DECIMAL) {
      return dividend.divide(divisor, type.scale(), RoundingMode.HALF_DOWN);
    }
    int magnitude =
        (dividend.precision() - dividend.scale()) - (divisor.precision() - divisor.scale());
    return dividend
        .divide(divisor, type.precision() - magnitude, RoundingMode.HALF_DOWN)
        .round(new MathContext(type.precision()));
  }

  /** The remainder of a division, which has the dividend's sign. */
  public static BigDecimal remainder(BigDecimal dividend, BigDecimal divisor) {
    if (Math.abs(dividend.scale() - divisor.scale()) + dividend.precision() + divisor.precision()
        < SHORT_DIGITS) {
      return dividend.remainder(divisor);
    }
    // The library's way is quadratic in the digits.
    return dividend.subtract(dividend.divide(divisor, 0, RoundingMode.DOWN).multiply(divisor));
  }

  /** The value rounded half up to a scale, or null if it then has too many whole digits. */
  static @Nullable BigDecimal rescale(BigDecimal value, int wholeDigits, int scale) {
    long magnitude = (long) value.precision() - value.scale();
    if (value.signum() == 0 || magnitude < -scale) {
      return BigDecimal.valueOf(0, scale);
    } else if (magnitude > wholeDigits) {
      return null;
    }
    BigDecimal rounded = value.setScale(scale, RoundingMode.HALF_UP);
    return rounded.signum() != 0 && rounded.precision() - scale > wholeDigits ? null : rounded;
  }

  static Long toInteger(Object value, DataType to) {
    long result;
    if (value instanceof Long number) {
      result = number;
    } else if (value instanceof String text) {
      return parseInteger(text, to);
    } else if (value instanceof byte[] bytes) {
      if (bytes.length * Byte.SIZE != to.precision()) {
        throw Conversions.failed(bytes, to);
      }
      result = new BigInteger(bytes).longValue();
    } else if (value instanceof Double || value instanceof Float) {
      double number = ((Number) value).doubleValue();
      if (Math.abs(number) > 0x1p63) {
        throw outOfRange(value, to);
      }
      result = Math.round(number);
    } else {
      BigDecimal whole = rescale(toBigDecimal(value, to), 19, 0);
      if (whole == null || whole.unscaledValue().bitLength() >= Long.SIZE) {
        throw outOfRange(value, to);
      }
      result = whole.longValue();
    }
    if (!fits(result, to.kind())) {
      throw outOfRange(value, to);
    }
    return result;
  }

  private static Long parseInteger(String text, DataType to) {
    try {
      long number = Long.parseLong(text.trim());
      if (fits(number, to.kind())) {
        return number;
      }
    } catch (NumberFormatException e) {
      throw Conversions.failed(text, to);
    }
    throw Conversions.failed(text, to);
  }

  static BigDecimal toBigDecimal(Object value, DataType to) {
    if (value instanceof BigDecimal number) {
      return number;
    } else if (value instanceof Long number) {
      return BigDecimal.valueOf(number);
    } else if (value instanceof Boolean truth) {
      return truth ? BigDecimal.ONE : BigDecimal.ZERO;
    } else if (value instanceof Interval interval) {
      return interval.units();
    }
    String text = value instanceof Number number ? FloatText.of(number) : ((String) value).trim();
    if (text.length() > 2 * Limits.DECIMAL_DIGITS) {
      throw SqlState.VALUE_TOO_LONG.error(
          "A number has more than " + Limits.DECIMAL_DIGITS + " digits");
    }
    try {
      return new BigDecimal(text);
    } catch (NumberFormatException e) {
      if (to.kind() == TypeKind.DECFLOAT && text.matches("[-+]?(NaN|Infinity)")) {
        throw DbException.unsupported(text + " as a DECFLOAT value");
      }
      throw Conversions.failed(value, to);
    }
  }

  /** Adding zero turns -0.0 into 0.0. */
  static Double toDouble(Object value) {
    try {
      return 0.0
          + (value instanceof String text ? Double.parseDouble(text) : number(value).doubleValue());
    } catch (NumberFormatException e) {
      throw Conversions.failed(value, DataType.DOUBLE);
    }
  }

  static Float toReal(Object value) {
    try {
      return 0.0f
          + (value instanceof String text ? Float.parseFloat(text) : number(value).floatValue());
    } catch (NumberFormatException e) {
      throw Conversions.failed(value, DataType.REAL);
    }
  }

  private static Number number(Object value) {
    return value instanceof Number number ? number : toBigDecimal(value, DataType.DOUBLE);
  }

  static Boolean toBoolean(Object value) {
    if (value instanceof String text) {
      return switch (text.trim().toUpperCase(Locale.ROOT)) {
        case "TRUE", "T", "YES", "Y" -> true;
        case "FALSE", "F", "NO", "N" -> false;
        default -> toBigDecimal(text, DataType.BOOLEAN).signum() != 0;
      };
    } else if (value instanceof BigDecimal number) {
      return number.signum() != 0;
    }
    return Math.abs(((Number) value).doubleValue()) > 0;
  }
}
