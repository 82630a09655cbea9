package io.dgcc.engine.vector;

import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Nanos;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * How values are held as longs, whose order is that of the values.
 *
 * @param kind BIGINT for any integer
 * @param scale for a decimal, how many of the long's digits come after the point
 */
@SuppressWarnings("JavaLocalDateTimeGetNano") // The seconds come from toEpochSecond.
public record Encoding(TypeKind kind, int scale) {
  public static final int MOST_DIGITS = 18;
  public static final Encoding INTEGER = new Encoding(TypeKind.BIGINT, 0);
  public static final Encoding BOOLEAN = new Encoding(TypeKind.BOOLEAN, 0);
  public static final Encoding DOUBLE = new Encoding(TypeKind.DOUBLE, 0);
  public static final Encoding REAL = new Encoding(TypeKind.REAL, 0);
  public static final Encoding DATE = new Encoding(TypeKind.DATE, 0);
  public static final Encoding TIME = new Encoding(TypeKind.TIME, 0);
  public static final Encoding TIMESTAMP = new Encoding(TypeKind.TIMESTAMP, 0);

  private static final long MOST_SECONDS = Long.MAX_VALUE / Nanos.SECOND - 1;

  /** The encoding of a column's inline cells, or null if they hold no numbers. */
  static @Nullable Encoding ofColumn(DataType type) {
    return switch (type.kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT -> INTEGER;
      case DECIMAL -> ofScale(type.scale());
      case BOOLEAN -> BOOLEAN;
      case DOUBLE -> DOUBLE;
      case REAL -> REAL;
      case DATE -> DATE;
      case TIME -> TIME;
      case TIMESTAMP -> TIMESTAMP;
      default -> null;
    };
  }

  /** The only encoding that may give this very value back, or null. */
  static @Nullable Encoding ofValue(Object value) {
    if (value instanceof Long) {
      return INTEGER;
    } else if (value instanceof BigDecimal number) {
      return ofScale(number.scale());
    } else if (value instanceof Boolean) {
      return BOOLEAN;
    } else if (value instanceof Double) {
      return DOUBLE;
    } else if (value instanceof Float) {
      return REAL;
    } else if (value instanceof LocalDate) {
      return DATE;
    } else if (value instanceof LocalTime) {
      return TIME;
    }
    return value instanceof LocalDateTime ? TIMESTAMP : null;
  }

  private static @Nullable Encoding ofScale(int scale) {
    return scale >= 0 && scale <= MOST_DIGITS ? new Encoding(TypeKind.DECIMAL, scale) : null;
  }

  public boolean isApproximate() {
    return kind.isApproximate();
  }

  /** Whether the longs of the two mean the same. */
  public boolean isLike(Encoding other) {
    return kind == other.kind && scale == other.scale;
  }

  public static long ofDouble(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits ^ (bits >> 63 >>> 1);
  }

  public static double toDouble(long number) {
    return Double.longBitsToDouble(number ^ (number >> 63 >>> 1));
  }

  /** The value of a number that is not {@link LongVector#NULL}. */
  public Object box(long number) {
    return switch (kind) {
      case BIGINT -> (Object) number;
      case DECIMAL -> BigDecimal.valueOf(number, scale);
      case DECFLOAT -> BigDecimal.valueOf(number, scale).stripTrailingZeros();
      case BOOLEAN -> number != 0;
      case DOUBLE -> toDouble(number);
      case REAL -> (float) toDouble(number);
      case DATE -> LocalDate.ofEpochDay(number);
      case TIME -> LocalTime.ofNanoOfDay(number);
      default ->
          LocalDateTime.ofEpochSecond(
              Math.floorDiv(number, Nanos.SECOND),
              (int) Math.floorMod(number, Nanos.SECOND),
              ZoneOffset.UTC);
    };
  }

  /** The inverse of {@link #box}, or {@link LongVector#NULL} if the value does not fit. */
  long unbox(Object value) {
    return switch (kind) {
      case BIGINT -> (Long) value;
      case DECIMAL, DECFLOAT -> {
        BigDecimal number = (BigDecimal) value;
        yield number.scale() == scale && number.precision() <= MOST_DIGITS
            ? number.scaleByPowerOfTen(scale).longValue()
            : LongVector.NULL;
      }
      case BOOLEAN -> (Boolean) value ? 1 : 0;
      case DOUBLE, REAL -> ofDouble(((Number) value).doubleValue());
      case DATE -> ((LocalDate) value).toEpochDay();
      case TIME -> ((LocalTime) value).toNanoOfDay();
      default -> {
        LocalDateTime time = (LocalDateTime) value;
        long seconds = time.toEpochSecond(ZoneOffset.UTC);
        yield Math.abs(seconds) <= MOST_SECONDS
            ? seconds * Nanos.SECOND + time.getNano()
            : LongVector.NULL;
      }
    };
  }
}
