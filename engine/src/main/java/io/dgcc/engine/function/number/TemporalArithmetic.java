package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Moments;
import io.dgcc.engine.function.apply.Operands;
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
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/** The arithmetic operators where a side is a date, a time or an interval. */
final class TemporalArithmetic {
  private static final DataType INTERVAL_RATIO = DataType.decimal(96, 64);
  private static final DataType MONTHS_RATIO = DataType.decimal(60, 40);
  private static final Expr SECONDS_PER_DAY =
      new Constant(DataType.INTEGER, Nanos.DAY / Nanos.SECOND);

  private TemporalArithmetic() {}

  static Expr of(Arithmetic.Operator operator, Application call) {
    TypeKind left = call.kind(0);
    TypeKind right = call.kind(1);
    boolean commutes =
        operator == Arithmetic.Operator.ADD || operator == Arithmetic.Operator.MULTIPLY;
    if (left == TypeKind.NULL || right == TypeKind.NULL) {
      return call.alwaysNull(call.type(left == TypeKind.NULL ? 1 : 0));
    } else if (commutes && weight(right) > weight(left)) {
      return of(operator, call.with(call.operand(1), call.operand(0)));
    }
    Expr result =
        operator == Arithmetic.Operator.ADD || operator == Arithmetic.Operator.SUBTRACT
            ? sum(call, operator == Arithmetic.Operator.SUBTRACT)
            : product(call, operator == Arithmetic.Operator.DIVIDE);
    if (result == null) {
      throw Arithmetic.undefined(call);
    }
    return result;
  }

  /** The heavier operand of a sum or product is put on the left. */
  private static int weight(TypeKind kind) {
    return kind == TypeKind.INTERVAL
        ? 1
        : kind == TypeKind.TIME ? 2 : kind == TypeKind.TIME_TZ ? 3 : kind.isDateTime() ? 4 : 0;
  }

  private static @Nullable Expr sum(Application call, boolean subtract) {
    TypeKind left = call.kind(0);
    TypeKind right = call.kind(1);
    if (left == TypeKind.INTERVAL) {
      if (!areLikeIntervals(call)) {
        return null;
      }
      IntervalFields fields = Types.common(call.type(0), call.type(1)).intervalFields();
      return call.strict(
          DataType.interval(fields),
          a ->
              new Interval(
                  fields, amount(a, 0).add(subtract ? amount(a, 1).negate() : amount(a, 1))));
    } else if (!left.isDateTime()) {
      return null;
    } else if (right == TypeKind.INTERVAL) {
      boolean months = call.type(1).intervalFields().countsMonths();
      return months && left.isTimeOfDay()
          ? null
          : call.strict(
              call.type(0),
              a -> shift(a.get(0), subtract ? amount(a, 1).negate() : amount(a, 1), months));
    } else if (!subtract
        && (right == TypeKind.TIME
            || (right == TypeKind.TIME_TZ && (left == right || left == TypeKind.TIMESTAMP_TZ)))) {
      DataType type = left == TypeKind.DATE ? DataType.TIMESTAMP : call.type(0);
      return call.strict(
          type,
          a ->
              ((Temporal) a.as(0, type))
                  .plus(Moments.local(a.get(1)).toLocalTime().toNanoOfDay(), ChronoUnit.NANOS));
    } else if (right == TypeKind.TIME_TZ
        && !subtract
        && (left == TypeKind.DATE || left == TypeKind.TIMESTAMP)) {
      return call.strict(
          Types.common(call.type(0), call.type(1)),
          a -> {
            OffsetTime time = (OffsetTime) a.get(1);
            return Moments.local(a.get(0))
                .plusNanos(time.toLocalTime().toNanoOfDay())
                .atOffset(time.getOffset());
          });
    } else if (right.isDateTime()) {
      return subtract ? difference(call) : null;
    }
    return right.isNumeric() ? plusDays(call, subtract) : null;
  }

  private static Expr plusDays(Application call, boolean subtract) {
    boolean whole = call.kind(1).isInteger();
    Expr count = whole ? call.operand(1) : call.another("*", SECONDS_PER_DAY, call.operand(1));
    return call.another(
        "DATEADD",
        new Constant(DataType.VARCHAR, whole ? "DAY" : "SECOND"),
        subtract ? call.another("NEGATE", count) : count,
        call.operand(0));
  }

  private static Object shift(Object moment, BigInteger amount, boolean months) {
    if (months) {
      return ((Temporal) moment).plus(amount.longValueExact(), ChronoUnit.MONTHS);
    } else if (moment instanceof OffsetTime zoned) {
      return ((LocalTime) shift(zoned.toLocalTime(), amount, false)).atOffset(zoned.getOffset());
    } else if (moment instanceof LocalTime time) {
      return LocalTime.ofNanoOfDay(
          amount.add(BigInteger.valueOf(time.toNanoOfDay())).longValueExact());
    }
    BigInteger[] days = amount.divideAndRemainder(BigInteger.valueOf(Nanos.DAY));
    Temporal shifted = ((Temporal) moment).plus(days[0].longValueExact(), ChronoUnit.DAYS);
    return moment instanceof LocalDate
        ? shifted
        : shifted.plus(days[1].longValue(), ChronoUnit.NANOS);
  }

  private static Expr difference(Application call) {
    DataType common = Types.common(call.type(0), call.type(1));
    IntervalFields fields =
        switch (common.kind()) {
          case DATE -> IntervalFields.DAY;
          case TIME, TIME_TZ -> IntervalFields.HOUR_TO_SECOND;
          default -> IntervalFields.DAY_TO_SECOND;
        };
    // Beside a date that has no offset, a time's does not count.
    boolean zoned =
        common.kind() == TypeKind.TIME_TZ
            || call.kind(0) == TypeKind.TIMESTAMP_TZ
            || call.kind(1) == TypeKind.TIMESTAMP_TZ;
    return call.strict(
        DataType.interval(fields),
        a -> new Interval(fields, nanos(a, 0, zoned).subtract(nanos(a, 1, zoned))));
  }

  private static BigInteger nanos(Operands a, int index, boolean zoned) {
    Object moment = a.get(index);
    if (!zoned || moment instanceof OffsetTime) {
      return Moments.epochNanos(zoned ? moment : Moments.local(moment));
    }
    return Moments.epochNanos(
        moment instanceof LocalTime time
            ? time.atOffset(Moments.now(a.frame()).getOffset())
            : a.as(index, DataType.TIMESTAMP_TZ));
  }

  private static @Nullable Expr product(Application call, boolean divide) {
    if (divide && areLikeIntervals(call)) {
      DataType ratio = call.type(0).intervalFields().countsMonths() ? MONTHS_RATIO : INTERVAL_RATIO;
      return call.strict(
          ratio,
          a ->
              Numbers.quotient(
                  new BigDecimal(amount(a, 0)), divisor(a, new BigDecimal(amount(a, 1))), ratio));
    } else if (call.kind(0) == TypeKind.TIME
        && (call.kind(1).isNumeric() || call.kind(1).isText())) {
      return call.strict(call.type(0), a -> scaleTime(a, divide));
    } else if (call.kind(0) == TypeKind.INTERVAL && call.kind(1).isNumeric()) {
      IntervalFields fields = call.type(0).intervalFields();
      return call.strict(
          DataType.interval(fields), a -> new Interval(fields, scale(a, amount(a, 0), divide)));
    }
    return null;
  }

  private static Object scaleTime(Operands a, boolean divide) {
    long given = ((LocalTime) a.get(0)).toNanoOfDay();
    double nanos = divide ? given / divisor(a, a.decimal(1)).doubleValue() : given * a.real(1);
    if (!(nanos > -1 && nanos < Nanos.DAY)) {
      throw SqlState.INVALID_DATETIME.error(
          "The result of scaling " + a.text(0) + " is not a time of day");
    }
    return LocalTime.ofNanoOfDay((long) nanos);
  }

  private static BigInteger scale(Operands a, BigInteger amount, boolean divide) {
    BigDecimal number = new BigDecimal(amount);
    return (divide
            ? number.divide(divisor(a, a.decimal(1)), 0, RoundingMode.DOWN)
            : number.multiply(a.decimal(1)))
        .toBigInteger();
  }

  private static BigDecimal divisor(Operands a, BigDecimal divisor) {
    if (divisor.signum() == 0) {
      throw Arithmetic.divisionByZero(a.get(0));
    }
    return divisor;
  }

  private static boolean areLikeIntervals(Application call) {
    return call.kind(0) == TypeKind.INTERVAL
        && call.kind(1) == TypeKind.INTERVAL
        && call.type(0).intervalFields().countsMonths()
            == call.type(1).intervalFields().countsMonths();
  }

  private static BigInteger amount(Operands a, int index) {
    return ((Interval) a.get(index)).amount();
  }
}
