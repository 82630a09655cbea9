package io.dgcc.planner.postgres;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;

/** Arithmetic and choices, where PostgreSQL's results differ from dgcc's. */
final class NumberFunctions {
  private static final int QUOTIENT_DIGITS = 16;
  private static final int MOST_SCALE = 1_000;

  /** PostgreSQL holds a number as groups of so many digits, which shows in a quotient's scale. */
  private static final int GROUP_DIGITS = 4;

  /** The type of a result whose scale follows from its value. */
  private static final DataType COMPUTED = DataType.decimal(2L * MOST_SCALE, 20);

  /** AVG adds ten digits to these. */
  private static final int AVERAGED_SCALE = 6;

  private static final int AVERAGED_DIGITS = 30;

  /** The type of dgcc's SUM and AVG of a DOUBLE, and of no NUMERIC's. PostgreSQL's is a DOUBLE. */
  private static final DataType SUM_OF_DOUBLES = DataType.decfloat(27);

  private NumberFunctions() {}

  static void addTo(Library library) {
    library.addInternal("DIVIDE", 2, 2, NumberFunctions::divide);
    library.addInternal("AVERAGED", 1, 1, NumberFunctions::averaged);
    library.addInternal(
        "SUMMED",
        1,
        1,
        call ->
            call.type(0).equals(SUM_OF_DOUBLES)
                ? Casts.cast(call.argument(0), DataType.DOUBLE)
                : call.argument(0));
    library.addInternal("BIT_AND_OF", 2, 2, call -> call.alike().own("BITAND"));
    library.addInternal("BIT_OR_OF", 2, 2, call -> call.alike().own("BITOR"));
    library.addInternal("BIT_XOR_OF", 2, 2, call -> call.alike().own("BITXOR"));
    library.addInternal("SHIFT_LEFT", 2, 2, call -> call.alike().own("LSHIFT"));
    library.addInternal("SHIFT_RIGHT", 2, 2, call -> call.alike().own("RSHIFT"));
    library.add("MOD", 2, 2, NumberFunctions::remainder);
    library.add("POW", 2, 2, call -> call.taking(DataType.DOUBLE, DataType.DOUBLE).own("POWER"));
    library.add("LOG", 1, 2, call -> call.own(call.size() == 1 ? "LOG10" : "LOG"));
    library.add("ROUND", 1, 2, NumberFunctions::round);
    library.add("GREATEST", 1, Library.MANY, call -> extreme(call.alike(), 1));
    library.add("LEAST", 1, Library.MANY, call -> extreme(call.alike(), -1));
  }

  private static Expr divide(Call given) {
    if (given.kind(0) == TypeKind.INTERVAL) {
      return given.own("/");
    }
    Call call = given.alike();
    if (!call.kind(0).isNumeric() || !call.kind(1).isNumeric()) {
      return call.own("/");
    } else if (call.kind(0).isApproximate() || call.kind(1).isApproximate()) {
      return (call.kind(0) == call.kind(1) ? call : call.taking(DataType.DOUBLE, DataType.DOUBLE))
          .own("/");
    }
    return call.kind(0).isInteger() && call.kind(1).isInteger()
        ? call.own("/")
        : call.strict(COMPUTED, a -> quotient(a.decimal(0), a.decimal(1)));
  }

  /** A quotient has at least sixteen digits, and no fewer decimals than either operand. */
  private static BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
    if (divisor.signum() == 0) {
      throw SqlState.DIVISION_BY_ZERO.error("Division by zero");
    }
    int groups = group(dividend) - group(divisor) - (leading(dividend) <= leading(divisor) ? 1 : 0);
    int scale =
        Ints.max(QUOTIENT_DIGITS - groups * GROUP_DIGITS, dividend.scale(), divisor.scale(), 0);
    if (groups * GROUP_DIGITS > MOST_SCALE) {
      throw SqlState.NUMBER_OUT_OF_RANGE.error(
          "A quotient has more than " + MOST_SCALE + " digits");
    }
    return dividend.divide(divisor, Math.min(scale, MOST_SCALE), RoundingMode.HALF_UP);
  }

  /** The place of a number's first group, where 0 is that of the units. */
  private static int group(BigDecimal number) {
    return number.signum() == 0
        ? 0
        : Math.floorDiv(number.precision() - number.scale() - 1, GROUP_DIGITS);
  }

  private static int leading(BigDecimal number) {
    return number.abs().movePointLeft(group(number) * GROUP_DIGITS).intValue();
  }

  /** dgcc gives a remainder the divisor's type, so the divisor gets the type common to both. */
  private static Expr remainder(Call given) {
    Call call = given.alike();
    if (!call.kind(0).isNumeric() || !call.kind(1).isNumeric()) {
      return call.own("%");
    }
    DataType common = Types.common(call.type(0), call.type(1));
    return common.kind().isDecimal()
        ? call.strict(common, a -> remainder(a.decimal(0), a.decimal(1)))
        : call.with(call.argument(0), Casts.coerce(call.argument(1), common)).own("%");
  }

  private static BigDecimal remainder(BigDecimal dividend, BigDecimal divisor) {
    if (divisor.signum() == 0) {
      throw SqlState.DIVISION_BY_ZERO.error("Division by zero");
    }
    return dividend
        .remainder(divisor)
        .setScale(Ints.max(dividend.scale(), divisor.scale(), 0), RoundingMode.UNNECESSARY);
  }

  /** The average of integers is exact in PostgreSQL, and a DOUBLE in dgcc. */
  private static Expr averaged(Call call) {
    DataType type = call.type(0);
    if (type.kind() == TypeKind.DECFLOAT) {
      return Casts.cast(call.argument(0), DataType.decfloat(AVERAGED_DIGITS));
    }
    boolean exact = type.kind().isInteger() || type.kind() == TypeKind.DECIMAL;
    return exact && type.scale() < AVERAGED_SCALE
        ? Casts.cast(
            call.argument(0),
            DataType.decimal((long) type.decimalPrecision() + AVERAGED_SCALE, AVERAGED_SCALE))
        : call.argument(0);
  }

  private static Expr round(Call call) {
    if (call.size() == 1 && call.kind(0).isApproximate()) {
      return call.strict(DataType.DOUBLE, a -> Math.rint(a.real(0)) + 0.0);
    }
    call.expect(call.argument(0), DataType.ANY_DECIMAL);
    call.expect(call.argument(call.size() - 1), DataType.INTEGER);
    long digits = call.size() == 1 ? 0 : call.literal(1) instanceof Long given ? given : -1;
    boolean exact = call.kind(0).isDecimal() || (call.kind(0).isInteger() && call.size() > 1);
    return exact && digits >= 0 && digits <= MOST_SCALE
        ? Casts.cast(call.argument(0), DataType.decimal(COMPUTED.precision() + digits, digits))
        : call.own("ROUND");
  }

  /** Nulls are left out. */
  private static Expr extreme(Call call, int sign) {
    DataType type = Application.commonType(call.arguments());
    Comparator<Object> order = Ordering.of(type);
    return call.with(Lists.transform(call.arguments(), value -> Casts.coerce(value, type)))
        .lenient(
            type,
            a -> {
              Object best = null;
              for (int i = 0; i < a.size(); i++) {
                if (a.has(i)
                    && (best == null || sign * Integer.signum(order.compare(a.get(i), best)) > 0)) {
                  best = a.get(i);
                }
              }
              return best;
            });
  }
}
