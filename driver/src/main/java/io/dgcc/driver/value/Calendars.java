package io.dgcc.driver.value;

import io.dgcc.storage.error.SqlState;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Converts between {@code java.time} and JDBC's older classes by the fields that each shows, so
 * that a date keeps its year, month and day on both sides of 1582. A null calendar is the JVM's
 * zone.
 */
public final class Calendars {
  /** From the year 1900 on, the JDK's own conversions are right, and faster. */
  private static final long MODERN_MILLIS = -2_208_988_800_000L;

  private static final int MODERN_YEAR = 1900;
  private static final int LAST_YEAR = 292_000_000;
  private static final int NANOS_PER_MILLI = 1_000_000;

  private Calendars() {}

  public static LocalDate localDate(java.util.Date date, @Nullable Calendar calendar) {
    return dateOf(fields(date, calendar));
  }

  public static LocalTime localTime(Time time, @Nullable Calendar calendar) {
    return timeOf(fields(time, calendar));
  }

  public static LocalDateTime localDateTime(java.util.Date moment, @Nullable Calendar calendar) {
    if (calendar == null && moment instanceof Timestamp stamp && stamp.getTime() >= MODERN_MILLIS) {
      return stamp.toLocalDateTime();
    }
    Calendar fields = fields(moment, calendar);
    LocalDateTime local = dateOf(fields).atTime(timeOf(fields));
    return moment instanceof Timestamp stamp ? local.withNano(stamp.getNanos()) : local;
  }

  /** The same instant, at the offset that the calendar has then. */
  public static OffsetDateTime offsetDateTime(Timestamp stamp, @Nullable Calendar calendar) {
    ZoneId zone = calendar == null ? ZoneId.systemDefault() : calendar.getTimeZone().toZoneId();
    return stamp.toInstant().atZone(zone).toOffsetDateTime();
  }

  public static Date date(LocalDate date, @Nullable Calendar calendar) {
    return new Date(millis(date.atStartOfDay(), calendar));
  }

  public static Time time(LocalTime time, @Nullable Calendar calendar) {
    return new Time(
        millis(LocalDate.EPOCH.atTime(time), calendar) + time.get(ChronoField.MILLI_OF_SECOND));
  }

  public static Timestamp timestamp(LocalDateTime local, @Nullable Calendar calendar) {
    Timestamp stamp = new Timestamp(millis(local, calendar));
    stamp.setNanos(local.get(ChronoField.NANO_OF_SECOND));
    return stamp;
  }

  public static Timestamp timestamp(OffsetDateTime moment) {
    checkYear(moment.getYear());
    return Timestamp.from(moment.toInstant());
  }

  /** The instant of the start of the second. */
  private static long millis(LocalDateTime local, @Nullable Calendar calendar) {
    int year = local.getYear();
    checkYear(year);
    if (calendar == null && year > MODERN_YEAR) {
      return Timestamp.valueOf(local.withNano(0)).getTime();
    }
    Calendar fields = blank(calendar);
    fields.set(Calendar.ERA, year > 0 ? GregorianCalendar.AD : GregorianCalendar.BC);
    fields.set(
        year > 0 ? year : 1 - year,
        local.getMonthValue() - 1,
        local.getDayOfMonth(),
        local.getHour(),
        local.getMinute(),
        local.getSecond());
    return fields.getTimeInMillis();
  }

  private static void checkYear(int year) {
    if (Math.abs(year) > LAST_YEAR) {
      throw SqlState.INVALID_DATETIME.error(
          "The year " + year + " is beyond java.sql's classes; ask for a java.time class");
    }
  }

  private static Calendar blank(@Nullable Calendar calendar) {
    Calendar blank =
        calendar != null && calendar.getCalendarType().equals("gregory")
            ? (Calendar) calendar.clone()
            : new GregorianCalendar(
                calendar == null ? TimeZone.getDefault() : calendar.getTimeZone(), Locale.ROOT);
    blank.clear();
    blank.setLenient(true);
    return blank;
  }

  private static Calendar fields(java.util.Date moment, @Nullable Calendar calendar) {
    Calendar fields = blank(calendar);
    fields.setTime(moment);
    return fields;
  }

  private static LocalDate dateOf(Calendar fields) {
    int year = fields.get(Calendar.YEAR);
    try {
      return LocalDate.of(
          fields.get(Calendar.ERA) == GregorianCalendar.AD ? year : 1 - year,
          fields.get(Calendar.MONTH) + 1,
          fields.get(Calendar.DAY_OF_MONTH));
    } catch (DateTimeException e) {
      throw SqlState.INVALID_DATETIME.error(
          "SQL's calendar has no 29 February in the year " + year);
    }
  }

  private static LocalTime timeOf(Calendar fields) {
    return LocalTime.of(
        fields.get(Calendar.HOUR_OF_DAY),
        fields.get(Calendar.MINUTE),
        fields.get(Calendar.SECOND),
        fields.get(Calendar.MILLISECOND) * NANOS_PER_MILLI);
  }
}
