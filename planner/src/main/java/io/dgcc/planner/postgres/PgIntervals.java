package io.dgcc.planner.postgres;

import com.google.common.base.Strings;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.Nanos;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalTime;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text of PostgreSQL's intervals. dgcc's count either months or time, and never both. */
final class PgIntervals {
  private static final String NUMBER = "[-+]?(?:\\d{1,18}(?:\\.\\d{0,18})?|\\.\\d{1,18})";
  private static final Pattern PART =
      Pattern.compile(
          "\\G\\s*+(?:([-+]?)(\\d{1,18}):(\\d{1,2})(?::(\\d{1,2}(?:\\.\\d{1,18})?))?"
              + "|([-+]?)(\\d{1,9})-(\\d{1,2})|("
              + NUMBER
              + ")\\s*+([a-z]*+))");

  private BigDecimal months = BigDecimal.ZERO;
  private BigDecimal nanos = BigDecimal.ZERO;

  /** A day is not 24 hours where the clocks change. */
  private boolean hasDays;

  private PgIntervals() {}

  /** Reads forms such as {@code 1 day 02:00}, {@code 2 hours ago} and {@code P1DT2H}. */
  static Interval parse(String text) {
    String rest = text.strip().toLowerCase(Locale.ROOT).replaceFirst("^@", "");
    boolean ago = rest.endsWith(" ago");
    rest = ago ? rest.substring(0, rest.length() - " ago".length()).strip() : rest;
    if (rest.startsWith("p")) {
      String[] halves = rest.substring(1).split("t", 2);
      rest = halves[0].replace("m", "mon") + (halves.length > 1 ? halves[1] : "");
    }
    PgIntervals sum = new PgIntervals();
    Matcher part = PART.matcher(rest);
    int end = 0;
    while (end < rest.length() && part.find() && sum.add(part, part.end() == rest.length())) {
      end = part.end();
    }
    if (end == 0 || end < rest.length()) {
      throw SqlState.INVALID_DATETIME.error(Literals.excerpt(text) + " is not a valid interval");
    }
    boolean ofMonths = sum.months.signum() != 0;
    if (ofMonths && (sum.nanos.signum() != 0 || sum.months.stripTrailingZeros().scale() > 0)) {
      throw DbException.unsupported("An interval of both months and days or time");
    }
    BigInteger amount = (ofMonths ? sum.months : sum.nanos).toBigInteger();
    return new Interval(
        ofMonths
            ? IntervalFields.YEAR_TO_MONTH
            : sum.hasDays ? IntervalFields.DAY_TO_SECOND : IntervalFields.HOUR_TO_SECOND,
        ago ? amount.negate() : amount);
  }

  private boolean add(Matcher part, boolean last) {
    if (part.group(2) != null) {
      String sign = part.group(1);
      addTime(sign + part.group(2), Nanos.HOUR);
      addTime(sign + part.group(3), Nanos.MINUTE);
      return addTime(sign + Objects.requireNonNullElse(part.group(4), "0"), Nanos.SECOND);
    } else if (part.group(6) != null) {
      addMonths(part.group(5) + part.group(6), 12);
      return addMonths(part.group(5) + part.group(7), 1);
    }
    String count = part.group(8);
    return switch (part.group(9)) {
      case "" -> addTime(count, last ? Nanos.SECOND : Nanos.DAY);
      case "us", "usec", "usecs", "microsecond", "microseconds" -> addTime(count, 1_000);
      case "ms", "msec", "msecs", "millisecond", "milliseconds" -> addTime(count, 1_000_000);
      case "s", "sec", "secs", "second", "seconds" -> addTime(count, Nanos.SECOND);
      case "m", "min", "mins", "minute", "minutes" -> addTime(count, Nanos.MINUTE);
      case "h", "hr", "hrs", "hour", "hours" -> addTime(count, Nanos.HOUR);
      case "d", "day", "days" -> addTime(count, Nanos.DAY);
      case "w", "week", "weeks" -> addTime(count, 7 * Nanos.DAY);
      case "mon", "mons", "month", "months" -> addMonths(count, 1);
      case "y", "yr", "yrs", "year", "years" -> addMonths(count, 12);
      case "decade", "decades" -> addMonths(count, 120);
      case "century", "centuries" -> addMonths(count, 1_200);
      default -> false;
    };
  }

  @CanIgnoreReturnValue
  private boolean addTime(String count, long unit) {
    hasDays |= unit >= Nanos.DAY;
    nanos = nanos.add(new BigDecimal(count).multiply(BigDecimal.valueOf(unit)));
    return true;
  }

  @CanIgnoreReturnValue
  private boolean addMonths(String count, long unit) {
    months = months.add(new BigDecimal(count).multiply(BigDecimal.valueOf(unit)));
    return true;
  }

  static String format(Interval interval) {
    StringJoiner out = new StringJoiner(" ").setEmptyValue("00:00:00");
    IntervalFields fields = interval.fields();
    BigInteger[] parts =
        interval
            .amount()
            .divideAndRemainder(BigInteger.valueOf(fields.countsMonths() ? 12 : Nanos.DAY));
    if (fields.countsMonths()) {
      count(out, parts[0], "year");
      count(out, parts[1], "mon");
      return out.toString();
    }
    boolean hasDays = fields.first() == Nanos.DAY;
    count(out, hasDays ? parts[0] : BigInteger.ZERO, "day");
    BigInteger time = hasDays ? parts[1] : interval.amount();
    if (time.signum() != 0) {
      BigInteger[] hours = time.abs().divideAndRemainder(BigInteger.valueOf(Nanos.HOUR));
      out.add(
          (time.signum() < 0 ? "-" : "")
              + Strings.padStart(hours[0].toString(), 2, '0')
              + PgValues.time(LocalTime.ofNanoOfDay(hours[1].longValue())).substring(2));
    }
    return out.toString();
  }

  private static void count(StringJoiner out, BigInteger count, String unit) {
    if (count.signum() != 0) {
      out.add(count + " " + unit + (count.equals(BigInteger.ONE) ? "" : "s"));
    }
  }
}
