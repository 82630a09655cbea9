package io.dgcc.driver.value;

import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.IntervalFields;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAmount;

/** Converts between SQL's intervals and {@link Duration} or {@link Period}. */
public final class Intervals {
  private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

  private Intervals() {}

  static Interval of(TemporalAmount amount) {
    if (amount instanceof Period period) {
      long days = period.get(ChronoUnit.DAYS);
      if (days == 0) {
        return new Interval(fieldsOf(period), BigInteger.valueOf(period.toTotalMonths()));
      } else if (period.toTotalMonths() != 0) {
        throw SqlState.CONVERSION_FAILED.error(
            "No interval holds both months and days, as " + period + " does");
      }
      return of(Duration.ofDays(days));
    }
    Duration duration = (Duration) amount;
    return new Interval(
        IntervalFields.SECOND,
        BigInteger.valueOf(duration.getSeconds())
            .multiply(NANOS_PER_SECOND)
            .add(BigInteger.valueOf(duration.getNano())));
  }

  private static IntervalFields fieldsOf(Period period) {
    boolean years = period.getYears() != 0;
    if (years == (period.getMonths() != 0)) {
      return IntervalFields.YEAR_TO_MONTH;
    }
    return years ? IntervalFields.YEAR : IntervalFields.MONTH;
  }

  public static TemporalAmount toJava(Interval interval) {
    try {
      if (interval.fields().countsMonths()) {
        return Period.ofMonths(interval.amount().intValueExact()).normalized();
      }
      BigInteger[] parts = interval.amount().divideAndRemainder(NANOS_PER_SECOND);
      return Duration.ofSeconds(parts[0].longValueExact(), parts[1].longValue());
    } catch (ArithmeticException e) {
      throw SqlState.NUMBER_OUT_OF_RANGE.error(interval + " is too long for java.time");
    }
  }
}
