package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.security.Signature;
import java.time.ZoneOffset;

/** The functions whose result has the kind of the number that they are given. */
public enum NumberFunction implements Builtin {
  ABS(1, 1),
  SIGN(1, 1),
  MOD(2, 2),
  CEIL(1, 1, "CEILING"),
  FLOOR(1, 1),
  ROUND(1, 2),
  TRUNC(1, 2, "TRUNCATE");

  private final Signature signature;

  NumberFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    DataType type = call.type(0);
    return switch (this) {
      case ABS -> abs(signed(call), type.kind() == TypeKind.NULL ? DataType.ANY_DECIMAL : type);
      case SIGN -> signed(call).strict(DataType.INTEGER, a -> (long) signum(a.get(0)));
      case MOD -> Arithmetic.remainder(call);
      case CEIL -> round(call, RoundingMode.CEILING);
      case FLOOR -> round(call, RoundingMode.FLOOR);
      case ROUND -> round(call, RoundingMode.HALF_UP);
      case TRUNC ->
          type.kind().isText() || (type.kind().isDateTime() && !type.kind().isTimeOfDay())
              ? startOfDay(call)
              : round(call, RoundingMode.DOWN);
    };
  }

  private static Application signed(Application call) {
    TypeKind kind = call.kind(0);
    if (!kind.isNumeric() && kind != TypeKind.INTERVAL && kind != TypeKind.NULL) {
      throw Arithmetic.undefined(call);
    }
    return call;
  }

  private static Expr abs(Application call, DataType type) {
    return call.strict(
        type, a -> signum(a.get(0)) < 0 ? Negation.negate(a.get(0), type) : a.get(0));
  }

  private static int signum(Object value) {
    if (value instanceof BigDecimal number) {
      return number.signum();
    }
    return value instanceof Interval interval
        ? interval.amount().signum()
        : (int) Math.signum(((Number) value).doubleValue());
  }

  private static Expr startOfDay(Application call) {
    Expr moment = call.only();
    boolean hasTime =
        moment.type().kind() == TypeKind.TIMESTAMP || moment.type().kind() == TypeKind.TIMESTAMP_TZ;
    return call.another(
        "DATE_TRUNC",
        new Constant(DataType.VARCHAR, "DAY"),
        hasTime ? moment : Casts.cast(moment, DataType.TIMESTAMP));
  }

  private static Expr round(Application call, RoundingMode mode) {
    if (call.kind(0) == TypeKind.NULL) {
      return call.alwaysNull(DataType.decimal(Limits.DECIMAL_DIGITS, 0));
    } else if (!call.kind(0).isNumeric()) {
      throw call.wrongType(0);
    }
    DataType type = call.kind(0) == TypeKind.DECIMAL ? roundedType(call, mode) : call.type(0);
    return call.strict(
        type,
        a -> {
          int digits = a.has(1) ? a.integer(1) : 0;
          if (Math.abs((long) digits) > Limits.DECIMAL_DIGITS) {
            throw a.invalid(1, "within " + Limits.DECIMAL_DIGITS + " of zero");
          }
          Object value = a.get(0);
          if ((value instanceof Long && digits >= 0)
              || (type.kind().isApproximate() && !Double.isFinite(a.real(0)))) {
            return value;
          }
          BigDecimal number = a.decimal(0);
          BigDecimal rounded = digits < number.scale() ? number.setScale(digits, mode) : number;
          if (type.kind() == TypeKind.DECIMAL) {
            return Numbers.decimal(
                type.equals(call.type(0)) && digits >= type.scale()
                    ? rounded
                    : rounded.setScale(type.scale(), mode));
          }
          return Conversions.coerce(rounded, DataType.ANY_DECIMAL, type, ZoneOffset.UTC);
        });
  }

  /** A literal number of digits sets the result's scale; any other leaves the scale as it is. */
  private static DataType roundedType(Application call, RoundingMode mode) {
    DataType type = call.type(0);
    Expr digits =
        call.size() == 1
            ? new Constant(DataType.INTEGER, 0L)
            : Casts.coerce(call.operand(1), DataType.INTEGER);
    long scale = type.scale();
    if (digits instanceof Constant constant && constant.value() instanceof Long known) {
      if (known >= scale) {
        return type;
      }
      scale = Math.max(known, 0);
    }
    return DataType.decimal(
        type.precision() - type.scale() + scale + (mode == RoundingMode.DOWN ? 0 : 1), scale);
  }
}
