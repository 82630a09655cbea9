package io.dgcc.engine.function.apply;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.type.DateTimeText;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Nanos;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalQueries;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The values of the date and time types, seen in one way. */
public final class Moments {
  private Moments() {}

  /** The call's clock in its time zone. */
  public static OffsetDateTime now(Frame frame) {
    long micros = frame.nowMicros();
    return OffsetDateTime.ofInstant(
        Instant.ofEpochSecond(micros / 1_000_000, micros % 1_000_000 * 1_000), frame.offset());
  }

  /** The time zone that an argument gives, as a name, an offset or an interval. */
  public static ZoneId zone(Operands a, int index) {
    try {
      return a.get(index) instanceof Interval offset && !offset.fields().countsMonths()
          ? ZoneOffset.ofTotalSeconds(new BigDecimal(offset.amount(), 9).intValueExact())
          : DateTimeText.zone(a.text(index));
    } catch (DateTimeException | ArithmeticException e) {
      throw a.invalid(index, "a time zone");
    }
  }

  /** The value's date and time as written. A TIME is on the first day of 1970. */
  public static LocalDateTime local(Object moment) {
    if (moment instanceof LocalDate date) {
      return date.atStartOfDay();
    } else if (moment instanceof LocalTime time) {
      return LocalDate.EPOCH.atTime(time);
    } else if (moment instanceof OffsetTime time) {
      return LocalDate.EPOCH.atTime(time.toLocalTime());
    }
    return moment instanceof OffsetDateTime zoned
        ? zoned.toLocalDateTime()
        : (LocalDateTime) moment;
  }

  /** The value's offset from UTC, if it has one. */
  public static @Nullable ZoneOffset offset(Object moment) {
    return ((Temporal) moment).query(TemporalQueries.offset());
  }

  /** A time of day on a date, with its offset if it has one. */
  public static Temporal onDate(Object time, LocalDate date) {
    return time instanceof OffsetTime zoned ? date.atTime(zoned) : date.atTime((LocalTime) time);
  }

  /** A date and time as a value of some kind, which takes the offset if it has one. */
  public static Object of(LocalDateTime local, TypeKind kind, @Nullable ZoneOffset offset) {
    return switch (kind) {
      case DATE -> local.toLocalDate();
      case TIME -> local.toLocalTime();
      case TIME_TZ -> local.toLocalTime().atOffset(Objects.requireNonNull(offset));
      case TIMESTAMP_TZ -> local.atOffset(Objects.requireNonNull(offset));
      default -> local;
    };
  }

  /** Nanoseconds since 1970 began, taking a value without an offset to be in UTC. */
  public static BigInteger epochNanos(Object moment) {
    LocalDateTime local = local(moment);
    long seconds = local.toEpochSecond(Objects.requireNonNullElse(offset(moment), ZoneOffset.UTC));
    return BigInteger.valueOf(seconds)
        .multiply(BigInteger.valueOf(Nanos.SECOND))
        .add(BigInteger.valueOf(local.get(ChronoField.NANO_OF_SECOND)));
  }
}
