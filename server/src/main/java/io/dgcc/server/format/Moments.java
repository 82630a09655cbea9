package io.dgcc.server.format;

import io.dgcc.server.message.Fields;
import io.dgcc.server.message.PgState;
import io.dgcc.server.message.Replies;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.Nanos;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;

/** Binary dates, times and intervals, which count days or microseconds from the year 2000. */
final class Moments {
  private static final LocalDateTime EPOCH = LocalDateTime.of(2000, 1, 1, 0, 0);
  private static final long EPOCH_DAY = EPOCH.toLocalDate().toEpochDay();
  private static final long EPOCH_SECOND = EPOCH.toEpochSecond(ZoneOffset.UTC);
  private static final int MICRO_NANOS = 1_000;
  private static final long SECOND_MICROS = 1_000_000;
  private static final BigInteger MICRO = BigInteger.valueOf(MICRO_NANOS);
  private static final BigInteger DAY = BigInteger.valueOf(Nanos.DAY);

  private Moments() {}

  static DbException outOfRange() {
    return PgState.DATETIME_OUT_OF_RANGE.error("A date, time or interval is out of range");
  }

  private static void checkFinite(boolean infinite) {
    if (infinite) {
      throw DbException.unsupported("An infinite date or time");
    }
  }

  static LocalDate date(int days) {
    checkFinite(days == Integer.MAX_VALUE || days == Integer.MIN_VALUE);
    return LocalDate.ofEpochDay(EPOCH_DAY + days);
  }

  static int days(LocalDate date) {
    return Math.toIntExact(date.toEpochDay() - EPOCH_DAY);
  }

  static LocalTime time(long micros) {
    return LocalTime.ofNanoOfDay(Math.multiplyExact(micros, MICRO_NANOS));
  }

  static long micros(LocalTime time) {
    return time.toNanoOfDay() / MICRO_NANOS;
  }

  static LocalDateTime timestamp(long micros) {
    checkFinite(micros == Long.MAX_VALUE || micros == Long.MIN_VALUE);
    return EPOCH.plus(micros, ChronoUnit.MICROS);
  }

  static long micros(LocalDateTime local, ZoneOffset offset) {
    return Math.addExact(
        Math.multiplyExact(local.toEpochSecond(offset) - EPOCH_SECOND, SECOND_MICROS),
        local.get(ChronoField.MICRO_OF_SECOND));
  }

  static Interval interval(Fields in) {
    BigInteger nanos =
        BigInteger.valueOf(in.int64())
            .multiply(MICRO)
            .add(BigInteger.valueOf(in.int32()).multiply(DAY));
    int months = in.int32();
    if (months == 0) {
      return new Interval(IntervalFields.DAY_TO_SECOND, nanos);
    } else if (nanos.signum() != 0) {
      throw DbException.unsupported("An interval of both months and days or time");
    }
    return new Interval(IntervalFields.YEAR_TO_MONTH, BigInteger.valueOf(months));
  }

  static void write(Interval interval, Replies out) {
    BigInteger amount = interval.amount();
    if (interval.fields().countsMonths()) {
      out.int64(0).int32(0).int32(amount.intValueExact());
    } else {
      BigInteger days =
          interval.fields().first() == Nanos.DAY ? amount.divide(DAY) : BigInteger.ZERO;
      out.int64(amount.subtract(days.multiply(DAY)).divide(MICRO).longValueExact())
          .int32(days.intValueExact())
          .int32(0);
    }
  }
}
