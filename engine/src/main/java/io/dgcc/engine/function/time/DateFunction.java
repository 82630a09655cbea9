package io.dgcc.engine.function.time;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Moments;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.Nanos;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.security.Signature;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The functions that take dates and times apart, and that compute with them. */
public enum DateFunction implements Builtin {
  EXTRACT(2, 2),
  /** With its aliases, short for EXTRACT of the field of that name. */
  YEAR(
      1,
      1,
      "QUARTER",
      "MONTH",
      "WEEK",
      "DAY",
      "HOUR",
      "MINUTE",
      "SECOND",
      "DAY_OF_MONTH",
      "DAYOFMONTH",
      "DAY_OF_WEEK",
      "DAYOFWEEK",
      "DAY_OF_YEAR",
      "DAYOFYEAR",
      "ISO_YEAR",
      "ISO_WEEK",
      "ISO_DAY_OF_WEEK"),
  DAYNAME(1, 1),
  MONTHNAME(1, 1),
  DATEADD(3, 3, "TIMESTAMPADD"),
  DATEDIFF(2, 3, "TIMESTAMPDIFF"),
  DATE_TRUNC(2, 2),
  LAST_DAY(1, 1),
  ADD_MONTHS(2, 2),
  DATE_ADD(2, 2),
  DATE_SUB(2, 2),
  UNIX_TIMESTAMP(0, 1),
  UNIX_MILLIS(0, 1),
  AT_TIME_ZONE(1, 2);

  private static final DataType EXACT_TIMESTAMP = DataType.dateTime(TypeKind.TIMESTAMP, 9);
  private static final DataType EPOCH_SECONDS = DataType.decimal(28, 9);

  private final Signature signature;

  DateFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    return switch (this) {
      case EXTRACT -> {
        Expr value = extract(call.with(call.operand(1)), field(call));
        // PostgreSQL counts the days of a week from 0.
        yield call.inPostgresMode() && call.word(0).equals("DOW")
            ? call.another("-", value, new Constant(DataType.INTEGER, 1L))
            : value;
      }
      case YEAR -> extract(call, DateField.named(call.name()));
      case DAYNAME ->
          call.with(moment(call, 0))
              .strict(DataType.varchar(20), a -> english(local(a, 0).getDayOfWeek()));
      case MONTHNAME ->
          call.with(moment(call, 0))
              .strict(DataType.varchar(20), a -> english(local(a, 0).getMonth()));
      case DATEADD -> add(call.with(moment(call, 2), call.operand(1)), field(call));
      case DATEDIFF ->
          call.size() == 2
              ? difference(call.with(moment(call, 1), moment(call, 0)), DateField.DAY)
              : difference(call.with(moment(call, 1), moment(call, 2)), field(call));
      case DATE_TRUNC ->
          truncate(
              call.with(
                  call.inPostgresMode() && call.kind(1) == TypeKind.DATE
                      ? Casts.coerce(call.operand(1), DataType.TIMESTAMP_TZ)
                      : moment(call, 1)),
              field(call));
      case LAST_DAY ->
          call.with(moment(call, 0))
              .strict(DataType.DATE, a -> YearMonth.from(local(a, 0)).atEndOfMonth());
      case ADD_MONTHS -> add(call.with(moment(call, 0), call.operand(1)), DateField.MONTH);
      case DATE_ADD -> call.another("+", moment(call, 0), call.operand(1));
      case DATE_SUB -> call.another("-", moment(call, 0), call.operand(1));
      case UNIX_TIMESTAMP ->
          call.inMySqlMode() ? mySqlSeconds(call) : sinceEpoch(call, DateField.SECOND);
      case UNIX_MILLIS -> sinceEpoch(call, DateField.MILLISECOND);
      case AT_TIME_ZONE -> atZone(call);
    };
  }

  private static DateField field(Application call) {
    return DateField.named(call.word(0));
  }

  /** An operand as a date or time; a string is read as a timestamp. */
  private static Expr moment(Application call, int index) {
    return call.kind(index).isDateTime()
        ? call.operand(index)
        : Casts.coerce(call.operand(index), EXACT_TIMESTAMP);
  }

  private static LocalDateTime local(Operands a, int index) {
    return Moments.local(a.get(index));
  }

  /** A date and time as a value of a type, with the offset of the value that it was made from. */
  private static Object like(LocalDateTime local, DataType type, Object original) {
    return Moments.of(local, type.kind(), Moments.offset(original));
  }

  private static String english(Enum<?> name) {
    return name.name().charAt(0) + name.name().substring(1).toLowerCase(Locale.ROOT);
  }

  private static Expr extract(Application call, DateField field) {
    boolean interval = call.kind(0) == TypeKind.INTERVAL;
    Application source = interval ? call : call.with(moment(call, 0));
    if (field == DateField.EPOCH) {
      return source.strict(EPOCH_SECONDS, a -> seconds(a.get(0)));
    } else if (interval) {
      return call.strict(
          DataType.INTEGER, a -> (long) Math.toIntExact(field.of((Interval) a.get(0))));
    }
    if (field.offsetSeconds() > 0) {
      return source.strict(DataType.INTEGER, a -> field.of(local(a, 0), offsetSeconds(a, 0)));
    }
    return source.strict(
        DataType.INTEGER, a -> field.of(local(a, 0), 0), null, all -> extractAll(field, all[0]));
  }

  private static @Nullable Vector extractAll(DateField field, Vector moments) {
    if (!(moments instanceof LongVector)) {
      return null;
    }
    long[] fields = new long[moments.size()];
    for (int row = 0; row < fields.length; row++) {
      Object moment = moments.get(row);
      fields[row] = moment == null ? LongVector.NULL : field.of(Moments.local(moment), 0);
    }
    return new LongVector(Encoding.INTEGER, fields);
  }

  private static int offsetSeconds(Operands a, int index) {
    ZoneOffset own = Moments.offset(a.get(index));
    if (own != null) {
      return own.getTotalSeconds();
    }
    return (a.get(index) instanceof LocalTime
            ? Moments.now(a.frame())
            : (OffsetDateTime) a.as(index, DataType.TIMESTAMP_TZ))
        .getOffset()
        .getTotalSeconds();
  }

  /** A year of an interval counts 365.25 days, and a month beyond whole years counts 30. */
  private static BigDecimal seconds(Object value) {
    BigInteger nanos =
        value instanceof Interval interval ? interval.amount() : Moments.epochNanos(value);
    if (value instanceof Interval interval && interval.fields().countsMonths()) {
      BigInteger[] years = interval.amount().divideAndRemainder(BigInteger.valueOf(12));
      nanos =
          years[0]
              .multiply(BigInteger.valueOf(Nanos.DAY * 1_461 / 4))
              .add(years[1].multiply(BigInteger.valueOf(30 * Nanos.DAY)));
    }
    return Numbers.decimal(new BigDecimal(nanos, 9).stripTrailingZeros());
  }

  private static Expr add(Application call, DateField field) {
    if (field.offsetSeconds() > 0
        && (call.kind(0) == TypeKind.TIME_TZ || call.kind(0) == TypeKind.TIMESTAMP_TZ)) {
      return call.strict(
          call.type(0),
          a ->
              Moments.of(
                  local(a, 0),
                  call.kind(0),
                  ZoneOffset.ofTotalSeconds(
                      Math.toIntExact(
                          offsetSeconds(a, 0) + (long) a.integer(1) * field.offsetSeconds()))));
    } else if (field.months == 0 && field.nanos == 0) {
      throw field.notFor("DATEADD");
    } else if (call.kind(0).isTimeOfDay() && !field.isPartOfDay()) {
      throw SqlState.INVALID_VALUE.error("Cannot add a " + field + " to a TIME");
    }
    DataType type =
        call.kind(0) == TypeKind.DATE && field.isPartOfDay() ? DataType.TIMESTAMP : call.type(0);
    return call.strict(type, a -> like(field.add(local(a, 0), a.bigint(1)), type, a.get(0)));
  }

  private static Expr difference(Application call, DateField field) {
    int unit = field.offsetSeconds();
    if (unit > 0) {
      return call.strict(
          DataType.BIGINT, a -> (long) (offsetSeconds(a, 1) / unit - offsetSeconds(a, 0) / unit));
    }
    return call.strict(DataType.BIGINT, a -> field.between(local(a, 0), local(a, 1)));
  }

  /** The whole months from the second date to the first. */
  public static Expr monthsBetween(Application call) {
    DataType common = Types.common(call.type(0), call.type(1));
    return call.strict(
        DataType.interval(IntervalFields.MONTH),
        a ->
            new Interval(
                IntervalFields.MONTH,
                BigInteger.valueOf(
                    ChronoUnit.MONTHS.between(
                        (Temporal) a.as(1, common), (Temporal) a.as(0, common)))));
  }

  private static Expr truncate(Application call, DateField field) {
    DataType type = call.type(0);
    return call.strict(type, a -> like(field.truncate(local(a, 0)), type, a.get(0)));
  }

  private static Expr sinceEpoch(Application call, DateField unit) {
    Expr moment = call.size() == 0 ? call.another("CURRENT_TIMESTAMP") : moment(call, 0);
    return call.with(moment)
        .strict(
            DataType.BIGINT,
            a ->
                new BigDecimal(Moments.epochNanos(a.get(0)))
                    .divide(BigDecimal.valueOf(unit.nanos), 0, RoundingMode.FLOOR)
                    .longValueExact());
  }

  /** An INTEGER, for which a timestamp is in the session's zone. */
  private static Expr mySqlSeconds(Application call) {
    Application zoned =
        call.size() == 0 ? call : call.with(Casts.coerce(call.operand(0), DataType.TIMESTAMP_TZ));
    return Casts.coerce(sinceEpoch(zoned, DateField.SECOND), DataType.INTEGER);
  }

  private static Expr atZone(Application call) {
    if (call.kind(0).isTimeOfDay()) {
      DataType zoned = DataType.dateTime(TypeKind.TIME_TZ, call.type(0).scale());
      return call.strict(
          zoned, a -> ((OffsetTime) a.as(0, zoned)).withOffsetSameInstant(fixedOffset(a)));
    }
    DataType type = DataType.dateTime(TypeKind.TIMESTAMP_TZ, moment(call, 0).type().scale());
    return call.strict(
        type,
        a ->
            ((OffsetDateTime) a.as(0, type))
                .atZoneSameInstant(a.has(1) ? Moments.zone(a, 1) : a.frame().zone())
                .toOffsetDateTime());
  }

  private static ZoneOffset fixedOffset(Operands a) {
    if (!a.has(1)) {
      return a.frame().offset();
    } else if (Moments.zone(a, 1).normalized() instanceof ZoneOffset fixed) {
      return fixed;
    }
    throw a.invalid(1, "a zone whose offset does not depend on the date");
  }
}
