package io.dgcc.storage.type;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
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

/** Conversions among the date and time types. */
final class DateTimes {
  private static final int[] UNIT_NANOS = {
    1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1_000, 100, 10, 1
  };

  private DateTimes() {}

  static Object convert(Object value, TypeKind to, ZoneId zone) {
    if (value instanceof String text) {
      return DateTimeText.parse(text, to, zone);
    } else if (value instanceof LocalTime || value instanceof OffsetTime) {
      return ofTime(value, to, zone);
    } else if (value instanceof OffsetDateTime zoned && to == TypeKind.TIME_TZ) {
      return zoned.toOffsetTime();
    }
    try {
      LocalDateTime local =
          value instanceof OffsetDateTime zoned
              ? zoned.atZoneSameInstant(zone).toLocalDateTime()
              : value instanceof LocalDate date ? date.atStartOfDay() : (LocalDateTime) value;
      return switch (to) {
        case DATE -> local.toLocalDate();
        case TIME -> local.toLocalTime();
        case TIME_TZ -> zoned(local, zone).toOffsetTime();
        case TIMESTAMP -> local;
        default -> zoned(local, zone);
      };
    } catch (DateTimeException e) {
      throw SqlState.NUMBER_OUT_OF_RANGE.error(
          DateTimeText.format(value) + " is out of range in time zone " + zone, e);
    }
  }

  /** A statement gives an offset for the zone, as {@link HostUse#OFFSET} asks. */
  private static Object ofTime(Object time, TypeKind to, ZoneId zone) {
    if (!to.isTimeOfDay()) {
      throw DbException.unsupported("Converting a TIME to a TIMESTAMP outside a statement");
    } else if ((time instanceof LocalTime) == (to == TypeKind.TIME)) {
      return time;
    }
    ZoneOffset offset = zone.getRules().getOffset(Instant.now());
    return time instanceof OffsetTime zoned
        ? zoned.withOffsetSameInstant(offset).toLocalTime()
        : ((LocalTime) time).atOffset(offset);
  }

  /** A time that the zone skips keeps its reading, and takes the offset from after the gap. */
  static OffsetDateTime zoned(LocalDateTime local, ZoneId zone) {
    return local.atOffset(local.atZone(zone).getOffset());
  }

  /** Rounds the seconds half up, or down where nothing later exists. */
  static Object round(Object value, int scale) {
    if (value instanceof LocalDateTime local) {
      return round(local, UNIT_NANOS[scale]);
    } else if (value instanceof OffsetDateTime zoned) {
      return zoned.getNano() % UNIT_NANOS[scale] == 0
          ? zoned
          : round(zoned.toLocalDateTime(), UNIT_NANOS[scale]).atOffset(zoned.getOffset());
    }
    if (value instanceof OffsetTime zoned) {
      return ((LocalTime) round(zoned.toLocalTime(), scale)).atOffset(zoned.getOffset());
    }
    LocalTime time = (LocalTime) value;
    return time.toNanoOfDay() % UNIT_NANOS[scale] == 0
        ? time
        : round(LocalDate.MAX.atTime(time), UNIT_NANOS[scale]).toLocalTime();
  }

  private static LocalDateTime round(LocalDateTime value, int unitNanos) {
    int excess = value.get(ChronoField.NANO_OF_SECOND) % unitNanos;
    if (excess == 0) {
      return value;
    }
    LocalDateTime down = value.minusNanos(excess);
    boolean up = excess * 2L >= unitNanos && !down.isAfter(LocalDateTime.MAX.minusNanos(unitNanos));
    return up ? down.plusNanos(unitNanos) : down;
  }
}
