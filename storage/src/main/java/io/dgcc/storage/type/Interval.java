package io.dgcc.storage.type;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A span of time.
 *
 * @param amount months or nanoseconds, as the fields say; what the last field cannot hold is cut
 */
public record Interval(IntervalFields fields, BigInteger amount) {
  static final int MOST_DIGITS = 18;
  static final int DEFAULT_DIGITS = 2;
  static final int DEFAULT_SCALE = 6;

  private static final BigInteger FIRST_FIELD_LIMIT = BigInteger.TEN.pow(MOST_DIGITS);
  private static final Pattern LITERAL =
      Pattern.compile("(?i)INTERVAL *([-+]?) *'([^']*)' *([A-Z][A-Z ]*)");

  public Interval {
    if (!fields.hasSeconds()) {
      amount = amount.subtract(amount.remainder(BigInteger.valueOf(fields.last())));
    }
    if (amount.abs().divide(BigInteger.valueOf(fields.first())).compareTo(FIRST_FIELD_LIMIT) >= 0) {
      throw SqlState.INVALID_VALUE.error(
          "The first field of INTERVAL " + fields + " has more than 18 digits");
    }
  }

  /** So many units of the first field. */
  static Interval of(BigDecimal units, IntervalFields fields) {
    BigDecimal bounded = Numbers.rescale(units, 30, 30);
    if (bounded == null) {
      throw Numbers.outOfRange(units, DataType.interval(fields));
    }
    BigDecimal amount = bounded.multiply(BigDecimal.valueOf(fields.first()));
    return new Interval(fields, amount.setScale(0, RoundingMode.HALF_UP).toBigInteger());
  }

  /** Reads either a whole literal or the text between its quotes. */
  static Interval parse(String text, IntervalFields fields) {
    Matcher literal = LITERAL.matcher(text.trim());
    if (!literal.matches()) {
      return new Interval(fields, parseAmount(text.trim(), fields));
    }
    IntervalFields written =
        IntervalFields.named(literal.group(3).toUpperCase(Locale.ROOT).replaceAll(" +", " "));
    if (written.countsMonths() != fields.countsMonths()) {
      throw invalid(text, fields);
    }
    BigInteger amount = parseAmount(literal.group(2).trim(), written);
    return new Interval(fields, literal.group(1).equals("-") ? amount.negate() : amount);
  }

  private static BigInteger parseAmount(String text, IntervalFields fields) {
    TextCursor in = new TextCursor(text);
    boolean negative = in.take('-');
    if (!negative) {
      in.take('+');
    }
    long unit = fields.first();
    long leading = in.number(1, 18);
    long rest = 0;
    while (unit > fields.last() && !in.atEnd()) {
      in.expect(separatorAfter(unit));
      long next = unitAfter(unit);
      long field = in.number(1, 2);
      in.require(field < unit / next);
      rest += field * next;
      unit = next;
    }
    if (fields.hasSeconds() && in.take('.')) {
      rest += in.fractionNanos();
    }
    if (!in.finished()) {
      throw invalid(text, fields);
    }
    BigInteger amount =
        BigInteger.valueOf(leading)
            .multiply(BigInteger.valueOf(fields.first()))
            .add(BigInteger.valueOf(rest));
    return negative ? amount.negate() : amount;
  }

  private static DbException invalid(String text, IntervalFields fields) {
    return SqlState.INVALID_DATETIME.error(
        Literals.excerpt(text) + " is not a valid INTERVAL " + fields);
  }

  private static long unitAfter(long unit) {
    return unit == 12 ? 1 : unit == Nanos.DAY ? Nanos.HOUR : unit / 60;
  }

  private static char separatorAfter(long unit) {
    return unit == 12 ? '-' : unit == Nanos.DAY ? ' ' : ':';
  }

  /** This interval with so many digits after the seconds. The longest one is rounded down. */
  Interval rounded(int scale) {
    if (!fields.hasSeconds()) {
      return this;
    }
    BigInteger nearest = amountAt(scale, RoundingMode.HALF_UP);
    return new Interval(
        fields, fits(nearest, MOST_DIGITS) ? nearest : amountAt(scale, RoundingMode.DOWN));
  }

  private BigInteger amountAt(int scale, RoundingMode mode) {
    return new BigDecimal(amount)
        .setScale(scale - TypeNames.MAX_SECOND_DIGITS, mode)
        .toBigInteger();
  }

  /** Whether the first field has at most so many digits. */
  boolean fits(int digits) {
    return fits(amount, digits);
  }

  private boolean fits(BigInteger other, int digits) {
    return other
            .abs()
            .divide(BigInteger.valueOf(fields.first()))
            .compareTo(BigInteger.TEN.pow(digits))
        < 0;
  }

  /** This interval in units of its first field. */
  BigDecimal units() {
    BigDecimal unit = BigDecimal.valueOf(fields.first());
    BigDecimal units =
        new BigDecimal(amount)
            .divide(unit, unit.precision(), RoundingMode.HALF_DOWN)
            .stripTrailingZeros();
    return units.scale() < 0 ? units.setScale(0, RoundingMode.UNNECESSARY) : units;
  }

  /** This interval as an SQL literal. */
  @Override
  public String toString() {
    BigInteger[] parts = amount.abs().divideAndRemainder(BigInteger.valueOf(fields.first()));
    StringBuilder out =
        new StringBuilder(amount.signum() < 0 ? "INTERVAL '-" : "INTERVAL '").append(parts[0]);
    long rest = parts[1].longValue();
    for (long unit = fields.first(); unit > fields.last(); unit = unitAfter(unit)) {
      long next = unitAfter(unit);
      DateTimeText.appendPadded(
          out.append(separatorAfter(unit)), rest / next, fields.countsMonths() ? 1 : 2);
      rest %= next;
    }
    DateTimeText.appendFraction(out, (int) rest);
    return out.append("' ").append(fields).toString();
  }
}
