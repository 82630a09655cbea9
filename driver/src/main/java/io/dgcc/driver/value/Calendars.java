package io.dgcc.driver.value;

import io.dgcc.session.Zone;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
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
 * Converts between {@code java.time} and JDBC's older classes, by the clock of a calendar or else
 * of the connection's zone.
 *
 * <p>With a calendar, and in the JVM's own zone, it goes by the fields that each side shows, so
 * that a date keeps its year, month and day on both sides of 1582. In another zone the older
 * classes show nothing of use, and it goes by the instant.
 */
public final class Calendars {

  private static final LocalDateTime YEAR_ONE = LocalDateTime.of(1, 1, 1, 0, 0);
  private static final int LAST_YEAR = 292_000_000;
  private static final int NANOS_PER_MILLI = 1_000_000;

  private Calendars() {}

  private static boolean goesByInstant(@Nullable Calendar calendar, Zone zone) {
    return calendar == null && !zone.isTheJvms();
  }

  public static LocalDate localDate(Date date, @Nullable Calendar calendar, Zone zone) {
    return localDateTime(date, calendar, zone).toLocalDate();
  }

  public static LocalTime localTime(Time time, @Nullable Calendar calendar, Zone zone) {
    return goesByInstant(calendar, zone)
        ? localDateTime(time, null, zone).toLocalTime()
        : timeOf(fields(time, calendar));
  }

  @SuppressWarnings("JavaUtilDate") // JDBC accepts the class.
  public static LocalDateTime localDateTime(
      java.util.Date moment, @Nullable Calendar calendar, Zone zone) {
    if (goesByInstant(calendar, zone)) {
      return LocalDateTime.ofInstant(
          moment instanceof Timestamp stamp
              ? stamp.toInstant()
              : Instant.ofEpochMilli(moment.getTime()),
          zone.id());
    }
    // Before 1582 a Calendar may read the JVM's zone differently from the classes' own methods,
    // which know no era.
    if (calendar == null
        && (moment.getTime() >= 0 || moment.getTime() >= millisByFields(YEAR_ONE, null))) {
      try {
        return (moment instanceof Timestamp stamp ? stamp : new Timestamp(moment.getTime()))
            .toLocalDateTime();
      } catch (DateTimeException julianLeapDay) {
        throw notGregorian(moment);
      }
    }
    Calendar fields = fields(moment, calendar);
    LocalDateTime local = dateOf(fields).atTime(timeOf(fields));
    return moment instanceof Timestamp stamp ? local.withNano(stamp.getNanos()) : local;
  }

  /** The same instant, at the offset that the clock has then. */
  public static OffsetDateTime offsetDateTime(
      Timestamp stamp, @Nullable Calendar calendar, Zone zone) {
    ZoneId clock = zone.isTheJvms() ? ZoneId.systemDefault() : zone.id();
    return OffsetDateTime.ofInstant(
        stamp.toInstant(), calendar == null ? clock : calendar.getTimeZone().toZoneId());
  }

  public static Date date(LocalDate date, @Nullable Calendar calendar, Zone zone) {
    return new Date(millis(date.atStartOfDay(), calendar, zone));
  }

  public static Time time(LocalTime time, @Nullable Calendar calendar, Zone zone) {
    return new Time(
        millis(LocalDate.EPOCH.atTime(time), calendar, zone)
            + time.get(ChronoField.MILLI_OF_SECOND));
  }

  public static Timestamp timestamp(LocalDateTime local, @Nullable Calendar calendar, Zone zone) {
    Timestamp stamp = new Timestamp(millis(local, calendar, zone));
    stamp.setNanos(local.get(ChronoField.NANO_OF_SECOND));
    return stamp;
  }

  public static Timestamp timestamp(OffsetDateTime moment) {
    checkYear(moment.getYear());
    return Timestamp.from(moment.toInstant());
  }

  /** The instant of the start of the second. */
  private static long millis(LocalDateTime local, @Nullable Calendar calendar, Zone zone) {
    checkYear(local.getYear());
    return goesByInstant(calendar, zone)
        ? local.withNano(0).atZone(zone.id()).toInstant().toEpochMilli()
        : millisByFields(local, calendar);
  }

  private static long millisByFields(LocalDateTime local, @Nullable Calendar calendar) {
    int year = local.getYear();
    if (calendar == null && year > 0) {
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
      throw notGregorian("29 February " + year);
    }
  }

  private static DbException notGregorian(Object day) {
    return SqlState.INVALID_DATETIME.error(
        day + " is not a day of the Gregorian calendar, which SQL uses for every year");
  }

  private static LocalTime timeOf(Calendar fields) {
    return LocalTime.of(
        fields.get(Calendar.HOUR_OF_DAY),
        fields.get(Calendar.MINUTE),
        fields.get(Calendar.SECOND),
        fields.get(Calendar.MILLISECOND) * NANOS_PER_MILLI);
  }
}
