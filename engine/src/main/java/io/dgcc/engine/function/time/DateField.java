package io.dgcc.engine.function.time;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.Nanos;
import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.WeekFields;

/**
 * The fields of a date or time, which are also the units of date arithmetic. Where not said to be
 * ISO's, a week starts on Sunday, and week 1 holds the first of January.
 */
enum DateField {
  MILLENNIUM(12_000, 0),
  CENTURY(1_200, 0),
  DECADE(120, 0),
  YEAR(12, 0, "YYYY", "YY"),
  QUARTER(3, 0),
  MONTH(1, 0, "MM", "M"),
  WEEK(0, 7 * Nanos.DAY, "WW", "WK", "W", "WEEK_OF_YEAR"),
  ISO_WEEK(0, 7 * Nanos.DAY),
  DAY(0, Nanos.DAY, "DD", "D", "DAY_OF_MONTH", "DAYOFMONTH"),
  DAY_OF_YEAR(0, Nanos.DAY, "DAYOFYEAR", "DOY", "DY"),
  DAY_OF_WEEK(0, Nanos.DAY, "DAYOFWEEK", "DOW"),
  ISO_DAY_OF_WEEK(0, Nanos.DAY, "ISODOW"),
  HOUR(0, Nanos.HOUR, "HH"),
  MINUTE(0, Nanos.MINUTE, "MI", "N"),
  SECOND(0, Nanos.SECOND, "SS", "S"),
  EPOCH(0, Nanos.SECOND),
  MILLISECOND(0, 1_000_000, "MS", "MILLISECONDS"),
  MICROSECOND(0, 1_000, "MCS", "MICROSECONDS"),
  NANOSECOND(0, 1, "NS", "FRAC_SECOND"),
  WEEK_YEAR(0, 0),
  ISO_WEEK_YEAR(0, 0, "ISO_YEAR", "ISOYEAR"),
  TIMEZONE_HOUR(0, 0),
  TIMEZONE_MINUTE(0, 0),
  TIMEZONE_SECOND(0, 0);

  /** The unit's length in months, or else 0. */
  final int months;

  /** The unit's length in nanoseconds, or else 0. */
  final long nanos;

  private final ImmutableList<String> aliases;

  DateField(int months, long nanos, String... aliases) {
    this.months = months;
    this.nanos = nanos;
    this.aliases = ImmutableList.copyOf(aliases);
  }

  static DateField named(String upperName) {
    String name = upperName.replace("SQL_TSI_", "");
    for (DateField field : values()) {
      if (field.name().equals(name) || field.aliases.contains(name)) {
        return field;
      }
    }
    throw SqlState.INVALID_VALUE.error(
        Literals.excerpt(upperName) + " is not a field of a date or time");
  }

  /** The unit's length if it is a field of the offset from UTC, or else 0. */
  int offsetSeconds() {
    return switch (this) {
      case TIMEZONE_HOUR -> 3_600;
      case TIMEZONE_MINUTE -> 60;
      case TIMEZONE_SECOND -> 1;
      default -> 0;
    };
  }

  boolean isPartOfDay() {
    return nanos > 0 && nanos < Nanos.DAY;
  }

  /** This field of a date and time at an offset from UTC. */
  long of(LocalDateTime local, int offsetSeconds) {
    int year = local.getYear();
    return switch (this) {
      case MILLENNIUM, CENTURY -> year > 0 ? (year - 1) / (months / 12) + 1 : year / (months / 12);
      case DECADE -> Math.floorDiv(year, 10);
      case YEAR -> year;
      case QUARTER -> (local.getMonthValue() + 2) / 3;
      case MONTH -> local.getMonthValue();
      case WEEK -> local.get(weeks().weekOfWeekBasedYear());
      case ISO_WEEK -> local.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
      case WEEK_YEAR, ISO_WEEK_YEAR -> local.get(weeks().weekBasedYear());
      case DAY -> local.getDayOfMonth();
      case DAY_OF_YEAR -> local.getDayOfYear();
      case DAY_OF_WEEK, ISO_DAY_OF_WEEK -> local.get(weeks().dayOfWeek());
      case HOUR -> local.getHour();
      case MINUTE -> local.getMinute();
      case SECOND -> local.getSecond();
      case EPOCH -> local.toEpochSecond(ZoneOffset.UTC) - offsetSeconds;
      case MILLISECOND, MICROSECOND, NANOSECOND -> local.getNano() / nanos;
      case TIMEZONE_HOUR -> offsetSeconds / 3_600;
      case TIMEZONE_MINUTE -> offsetSeconds / 60 % 60;
      case TIMEZONE_SECOND -> offsetSeconds % 60;
    };
  }

  /** This field of an interval, which is 0 if the interval is not written with it. */
  long of(Interval interval) {
    IntervalFields fields = interval.fields();
    long enclosing =
        switch (this) {
          case YEAR, DAY, DAY_OF_YEAR -> Long.MAX_VALUE;
          case MONTH -> 12;
          case HOUR -> Nanos.DAY;
          case MINUTE -> Nanos.HOUR;
          case SECOND -> Nanos.MINUTE;
          case MILLISECOND, MICROSECOND, NANOSECOND -> Nanos.SECOND;
          default -> throw notFor("an interval");
        };
    long unit = fields.countsMonths() ? months : nanos;
    if (unit == 0 || unit > fields.first()) {
      return 0;
    }
    BigInteger amount =
        unit == fields.first()
            ? interval.amount()
            : interval.amount().remainder(BigInteger.valueOf(enclosing));
    return amount.divide(BigInteger.valueOf(unit)).longValueExact();
  }

  /** The start of the unit in which a moment lies. */
  LocalDateTime truncate(LocalDateTime local) {
    LocalDate date = local.toLocalDate();
    if (isPartOfDay()) {
      return local.minusNanos(local.toLocalTime().toNanoOfDay() % nanos);
    }
    return (switch (this) {
          case MILLENNIUM, CENTURY ->
              LocalDate.of((int) (of(local, 0) - 1) * (months / 12) + 1, 1, 1);
          case DECADE -> LocalDate.of((int) of(local, 0) * 10, 1, 1);
          case YEAR, QUARTER, MONTH ->
              date.withDayOfMonth(1).minusMonths((date.getMonthValue() - 1) % months);
          case WEEK, ISO_WEEK -> date.with(weeks().dayOfWeek(), 1);
          case WEEK_YEAR, ISO_WEEK_YEAR ->
              date.with(weeks().dayOfWeek(), 1)
                  .minusWeeks(date.get(weeks().weekOfWeekBasedYear()) - 1);
          case DAY -> date;
          default -> throw notFor("DATE_TRUNC");
        })
        .atStartOfDay();
  }

  /** How many times a new unit starts on the way from one moment to another. */
  long between(LocalDateTime from, LocalDateTime to) {
    if (this == MILLENNIUM || this == CENTURY) {
      return of(to, 0) - of(from, 0);
    } else if (months > 0) {
      return Math.floorDiv(to.getLong(ChronoField.PROLEPTIC_MONTH), months)
          - Math.floorDiv(from.getLong(ChronoField.PROLEPTIC_MONTH), months);
    } else if (this == WEEK || this == ISO_WEEK) {
      return ChronoUnit.WEEKS.between(truncate(from), truncate(to));
    } else if (nanos == 0) {
      throw notFor("DATEDIFF");
    }
    long days = to.toLocalDate().toEpochDay() - from.toLocalDate().toEpochDay();
    long withinDay =
        to.toLocalTime().toNanoOfDay() / nanos - from.toLocalTime().toNanoOfDay() / nanos;
    return Math.addExact(Math.multiplyExact(days, Nanos.DAY / nanos), withinDay);
  }

  LocalDateTime add(LocalDateTime local, long count) {
    if (months > 0) {
      return local.plusMonths(Math.multiplyExact(count, months));
    }
    return local.plus(Duration.ofNanos(nanos).multipliedBy(count));
  }

  private WeekFields weeks() {
    return this == ISO_WEEK || this == ISO_WEEK_YEAR || this == ISO_DAY_OF_WEEK
        ? WeekFields.ISO
        : WeekFields.SUNDAY_START;
  }

  DbException notFor(String use) {
    return SqlState.WRONG_OPERAND_TYPE.error("Field " + this + " is not defined for " + use);
  }
}
