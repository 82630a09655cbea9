package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** SUM and AVG, whose types are wider than their argument's. */
final class Sums {
  private static final int EXTRA_DIGITS = 10;

  private Sums() {}

  static Aggregate sum(Expr argument) {
    DataType from = argument.type();
    long digits = (long) from.decimalPrecision() + EXTRA_DIGITS;
    return switch (from.kind()) {
      case BOOLEAN -> sum(Casts.coerce(argument, DataType.INTEGER));
      case NULL, TINYINT, SMALLINT, INTEGER -> total(argument, DataType.BIGINT, false);
      case BIGINT, DECIMAL -> total(argument, DataType.decimal(digits, from.scale()), false);
      case REAL -> total(argument, DataType.DOUBLE, false);
      case DOUBLE, DECFLOAT -> total(argument, DataType.decfloat(digits), false);
      case INTERVAL -> total(argument, DataType.interval(from.intervalFields()), false);
      default -> throw Aggregates.wrongType("SUM", from);
    };
  }

  static Aggregate average(Expr argument) {
    DataType from = argument.type();
    long digits = from.decimalPrecision();
    long extra = Math.min(EXTRA_DIGITS, Limits.DECIMAL_DIGITS - Math.max(digits, from.scale()));
    return total(
        argument,
        switch (from.kind()) {
          case NULL, TINYINT, SMALLINT, INTEGER, REAL -> DataType.DOUBLE;
          case BIGINT, DECIMAL -> DataType.decimal(digits + extra, from.scale() + extra);
          case DOUBLE, DECFLOAT -> DataType.decfloat(digits + extra);
          case INTERVAL ->
              Types.common(
                  from,
                  DataType.interval(
                      from.intervalFields().countsMonths()
                          ? IntervalFields.MONTH
                          : IntervalFields.SECOND));
          default -> throw Aggregates.wrongType("AVG", from);
        },
        true);
  }

  private static Aggregate total(Expr argument, DataType type, boolean average) {
    Expr addend =
        argument.type().kind() == TypeKind.DOUBLE ? Casts.coerce(argument, type) : argument;
    return new Aggregate(
        type, () -> new Total(type, average), () -> new Totals(type, average), addend);
  }

  /** Integers are added as a long, and only what overflows it as a decimal. */
  static final class Total extends Accumulator {
    private final DataType type;
    private final boolean average;
    private long count;
    private long whole;
    private double approximate;
    private BigDecimal exact = BigDecimal.ZERO;

    Total(DataType type, boolean average) {
      this.type = type;
      this.average = average;
    }

    @Override
    void accept(Object value, Frame frame) {
      count++;
      if (value instanceof Long number) {
        long sum = whole + number;
        if (((whole ^ sum) & (number ^ sum)) < 0) {
          exact = exact.add(BigDecimal.valueOf(number));
        } else {
          whole = sum;
        }
      } else if (value instanceof BigDecimal number) {
        exact = exact.add(number);
      } else if (value instanceof Interval interval) {
        exact = exact.add(new BigDecimal(interval.amount()));
      } else {
        approximate += (Float) value;
      }
    }

    @Override
    public @Nullable Object result() {
      return resultWith(BigDecimal.ZERO, 0);
    }

    /** The result if so many more values, of this sum, were added. */
    @Nullable Object resultWith(BigDecimal more, long moreCount) {
      if (count + moreCount == 0) {
        return null;
      }
      long divisor = average ? count + moreCount : 1;
      BigDecimal own = whole == 0 ? exact : exact.add(BigDecimal.valueOf(whole));
      BigDecimal total = moreCount == 0 ? own : own.add(more);
      return switch (type.kind()) {
        case DOUBLE -> (approximate + total.doubleValue()) / divisor;
        case INTERVAL ->
            new Interval(
                type.intervalFields(), total.toBigInteger().divide(BigInteger.valueOf(divisor)));
        case DECFLOAT -> Numbers.decfloat(mean(total, divisor));
        case DECIMAL -> Numbers.decimal(mean(total, divisor));
        default -> Conversions.coerce(total, DataType.ANY_DECIMAL, type, ZoneOffset.UTC);
      };
    }

    private BigDecimal mean(BigDecimal total, long divisor) {
      return average ? Numbers.quotient(total, BigDecimal.valueOf(divisor), type) : total;
    }
  }
}
