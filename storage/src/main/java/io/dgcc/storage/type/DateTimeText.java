package io.dgcc.storage.type;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Dates and times as SQL writes them. */
public final class DateTimeText {
  private DateTimeText() {}

  /** Reads a value of a date or time type. A text without a zone is in the given one. */
  static Object parse(String text, TypeKind kind, ZoneId zone) {
    TextCursor in = new TextCursor(text.trim());
    try {
      Object value =
          switch (kind) {
            case DATE -> date(in);
            case TIME, TIME_TZ -> timeOfDay(in, kind, zone);
            default -> timestamp(in, kind, zone);
          };
      if (in.finished()) {
        return value;
      }
    } catch (DateTimeException e) {
      throw SqlState.INVALID_DATETIME.error(invalid(text, kind), e);
    }
    throw SqlState.INVALID_DATETIME.error(invalid(text, kind));
  }

  private static String invalid(String text, TypeKind kind) {
    return Literals.excerpt(text) + " is not a valid " + DataType.dateTime(kind, 0).typeName();
  }

  private static LocalDate date(TextCursor in) {
    int sign = in.take('-') ? -1 : 1;
    if (sign > 0) {
      in.take('+');
    }
    int digits = in.digitsAhead();
    long first = in.number(1, 13);
    if (in.take('-')) {
      if (digits == 10 && first == 1_000_000_000) {
        throw DbException.unsupported("A year beyond 999,999,999");
      }
      in.require(digits <= 9);
      int month = (int) in.number(1, 2);
      in.expect('-');
      return LocalDate.of(sign * (int) first, month, (int) in.number(1, 2));
    }
    in.require(digits >= 7);
    return LocalDate.of(
        sign * (int) (first / 10_000), (int) (first / 100 % 100), (int) (first % 100));
  }

  private static LocalTime time(TextCursor in) {
    boolean compact = in.digitsAhead() > 2;
    int hour = (int) in.number(1, 2);
    char separator = ':';
    if (!compact && !in.take(':')) {
      separator = '.';
      in.expect('.');
    }
    int minute = (int) in.number(compact ? 2 : 1, 2);
    if (compact ? in.digitsAhead() == 0 : !in.take(separator)) {
      in.require(separator == ':');
      return LocalTime.of(hour, minute);
    }
    int second = (int) in.number(compact ? 2 : 1, 2);
    return LocalTime.of(hour, minute, second, in.take('.') ? in.fractionNanos() : 0);
  }

  private static Object timeOfDay(TextCursor in, TypeKind kind, ZoneId zone) {
    LocalTime time = time(in);
    return DateTimes.convert(
        in.atEnd() ? time : time.atOffset(offset(zoneAfterTime(in, kind))), kind, zone);
  }

  /** The only offset of a zone, or else {@link DateTimeException}. */
  private static ZoneOffset offset(ZoneId zone) {
    if (zone.normalized() instanceof ZoneOffset fixed) {
      return fixed;
    }
    throw new DateTimeException("The offset of " + zone + " depends on the date");
  }

  private static Object timestamp(TextCursor in, TypeKind kind, ZoneId zone) {
    LocalDate date = date(in);
    LocalDateTime local = date.atTime(in.take(' ') || in.take('T') ? time(in) : midnight(in));
    if (in.atEnd()) {
      return kind == TypeKind.TIMESTAMP ? local : DateTimes.zoned(local, zone);
    }
    OffsetDateTime zoned = DateTimes.zoned(local, zoneAfterTime(in, kind));
    return kind == TypeKind.TIMESTAMP ? zoned.atZoneSameInstant(zone).toLocalDateTime() : zoned;
  }

  private static ZoneId zoneAfterTime(TextCursor in, TypeKind kind) {
    boolean glued = in.digitsAhead() > 0;
    String name = in.takeRest();
    // Logged calls may have handled the refusal of an unsigned offset, so only the newest type
    // takes one.
    in.require(
        !glued && (kind == TypeKind.TIME_TZ || new TextCursor(name.trim()).digitsAhead() == 0));
    return zone(name);
  }

  private static LocalTime midnight(TextCursor in) {
    in.require(in.atEnd());
    return LocalTime.MIDNIGHT;
  }

  /** Reads a zone's name or offset, or throws {@link DateTimeException}. */
  public static ZoneId zone(String text) {
    String name = text.trim();
    TextCursor in = new TextCursor(name);
    int sign = in.take('-') ? -1 : in.take('+') ? 1 : 0;
    if (sign == 0 && in.digitsAhead() == 0) {
      return ZoneId.of(name, ZoneId.SHORT_IDS);
    }
    long seconds = in.number(1, 2) * 3600;
    for (int unit = 60; unit > 0 && in.take(':'); unit /= 60) {
      long field = in.number(2, 2);
      in.require(field < 60);
      seconds += field * unit;
    }
    if (in.take('[')) {
      in.require(in.takeRest().endsWith("]"));
    }
    if (!in.finished()) {
      throw new DateTimeException("Invalid offset");
    }
    return ZoneOffset.ofTotalSeconds((int) (sign < 0 ? -seconds : seconds));
  }

  static String format(Object value) {
    StringBuilder out = new StringBuilder(32);
    if (value instanceof LocalDate date) {
      appendDate(out, date);
    } else if (value instanceof LocalTime time) {
      appendTime(out, time);
    } else if (value instanceof OffsetTime zoned) {
      appendTime(out, zoned.toLocalTime());
      appendOffset(out, zoned.getOffset());
    } else if (value instanceof OffsetDateTime zoned) {
      appendOffset(out.append(format(zoned.toLocalDateTime())), zoned.getOffset());
    } else {
      LocalDateTime local = (LocalDateTime) value;
      appendDate(out, local.toLocalDate());
      appendTime(out.append(' '), local.toLocalTime());
    }
    return out.toString();
  }

  private static void appendOffset(StringBuilder out, ZoneOffset offset) {
    int seconds = Math.abs(offset.getTotalSeconds());
    appendPadded(out.append(offset.getTotalSeconds() < 0 ? '-' : '+'), seconds / 3600, 2);
    if (seconds % 3600 != 0) {
      appendPadded(out.append(':'), seconds / 60 % 60, 2);
    }
    if (seconds % 60 != 0) {
      appendPadded(out.append(':'), seconds % 60, 2);
    }
  }

  private static void appendDate(StringBuilder out, LocalDate date) {
    appendPadded(date.getYear() < 0 ? out.append('-') : out, Math.abs(date.getYear()), 4);
    appendPadded(out.append('-'), date.getMonthValue(), 2);
    appendPadded(out.append('-'), date.getDayOfMonth(), 2);
  }

  private static void appendTime(StringBuilder out, LocalTime time) {
    appendPadded(out, time.getHour(), 2);
    appendPadded(out.append(':'), time.getMinute(), 2);
    appendPadded(out.append(':'), time.getSecond(), 2);
    appendFraction(out, time.getNano());
  }

  static void appendPadded(StringBuilder out, long number, int width) {
    String digits = Long.toString(number);
    out.append("0".repeat(Math.max(0, width - digits.length()))).append(digits);
  }

  static void appendFraction(StringBuilder out, int nanos) {
    if (nanos != 0) {
      appendPadded(out.append('.'), nanos, 9);
      while (out.charAt(out.length() - 1) == '0') {
        out.setLength(out.length() - 1);
      }
    }
  }
}
