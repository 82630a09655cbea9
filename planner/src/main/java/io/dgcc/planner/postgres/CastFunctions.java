package io.dgcc.planner.postgres;

import com.google.common.base.CharMatcher;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Untyped;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.time.ZoneOffset;

/** PostgreSQL's casts, where they differ from dgcc's. */
final class CastFunctions {
  private CastFunctions() {}

  static void addTo(Library library) {
    library.addInternal("CONVERT", 2, 2, CastFunctions::convert);
    library.addInternal(
        "LITERAL",
        1,
        1,
        call -> call.literal(0) instanceof String text ? new Literal(text) : call.argument(0));
    library.addInternal(
        "NAME_OF",
        1,
        1,
        call -> call.strict(PgType.NAME.dataType(), a -> PgNames.shown(a.text(0))));
    library.add("DATE", 1, 1, call -> convert(call, call.argument(0), DataType.DATE));
    library.add(
        "PG_TYPEOF",
        1,
        1,
        call -> new Constant(PgType.REGTYPE.dataType(), (long) PgType.oidOf(call.type(0))));
  }

  /** The second argument has the type, or names one that no declaration of dgcc's stands for. */
  private static Expr convert(Call call) {
    Expr value = call.argument(0);
    if (!(call.literal(1) instanceof String name)) {
      return convert(call, value, call.type(1));
    }
    PgType type = PgType.exactly(name);
    if (type == null) {
      throw SqlState.UNKNOWN_TYPE.error("Unknown type " + Literals.excerpt(name));
    } else if (type.isReference() || type == PgType.OID) {
      return References.cast(call, value, type);
    } else if (type == PgType.NUMERIC) {
      return numeric(call, value);
    } else if (type == PgType.INTERVAL && call.literal(0) instanceof String text) {
      Interval interval = PgIntervals.parse(text);
      return new Constant(DataType.ofValue(interval), interval);
    } else if (type == PgType.INTERVAL && call.kind(0) == TypeKind.INTERVAL) {
      call.expect(value, type.dataType());
      return value;
    }
    return convert(call, value, type.dataType());
  }

  /** A number keeps the digits that it has. */
  private static Expr numeric(Call call, Expr value) {
    call.expect(value, DataType.ANY_DECIMAL);
    TypeKind kind = value.type().kind();
    if (call.literal(0) instanceof String text) {
      Object number = PgValues.parse(text, DataType.ANY_DECIMAL, ZoneOffset.UTC);
      return new Constant(DataType.ofValue(number), number);
    } else if (kind.isInteger()) {
      return Casts.cast(value, DataType.decimal(value.type().decimalPrecision(), 0));
    }
    return kind.isDecimal() ? value : convert(call, value, DataType.DECFLOAT);
  }

  private static Expr convert(Call call, Expr value, DataType type) {
    call.expect(value, type);
    TypeKind from = value.type().kind();
    TypeKind to = type.kind();
    Expr source = value;
    if (to.isText()) {
      source = text(call, value);
    } else if (from.isText()
        && value instanceof Constant constant
        && constant.value() instanceof String text
        && !hasZone(type)) {
      source = new Constant(type, PgValues.parse(text, type, ZoneOffset.UTC));
    } else if (from.isText() || (from == TypeKind.JSON && to != TypeKind.JSON)) {
      source =
          call.with(value).strict(type, a -> PgValues.parse(a.text(0), type, a.frame().zone()));
    } else if (from.isApproximate() && to.isInteger()) {
      source = call.with(value).strict(DataType.DOUBLE, a -> Math.rint(a.real(0)) + 0.0);
    }
    return Casts.cast(source, type);
  }

  private static boolean hasZone(DataType type) {
    return PgType.of(type) == PgType.TIMESTAMPTZ || PgType.of(type) == PgType.TIMETZ;
  }

  /** A value as a cast to text gives it. */
  static Expr text(Call call, Expr value) {
    DataType type = value.type();
    PgType known = PgType.of(type);
    if (type.kind() == TypeKind.CHAR) {
      return call.with(value)
          .strict(DataType.VARCHAR, a -> CharMatcher.is(' ').trimTrailingFrom(a.text(0)));
    } else if (type.kind() == TypeKind.BOOLEAN) {
      return call.with(value).strict(DataType.VARCHAR, a -> a.get(0).toString());
    } else if (type.kind().isText()
        || type.kind() == TypeKind.NULL
        || (type.kind().isInteger() && !known.isReference())) {
      return value;
    }
    return call.with(value).strict(DataType.VARCHAR, a -> output(call, a.get(0), type, a.frame()));
  }

  /** A value as a result shows it. */
  static String output(Call call, Object value, DataType type, Frame frame) {
    PgType known = PgType.of(type);
    return known.isReference() && value instanceof Long oid
        ? References.nameOf(call.inventory(), known, oid, call.standpoint().schema())
        : PgValues.format(value, type, frame.zone());
  }

  /**
   * A string that may be an array, a binary value, a time with an offset, an interval, a truth or
   * JSON.
   */
  private static final class Literal extends Untyped {
    private final String text;

    Literal(String text) {
      this.text = text;
    }

    @Override
    public Object eval(Frame frame) {
      return text;
    }

    @Override
    public Expr as(DataType type) {
      TypeKind kind = type.kind();
      return kind == TypeKind.ARRAY
              || kind == TypeKind.JSON
              || kind == TypeKind.UUID
              || kind == TypeKind.BOOLEAN
              || kind == TypeKind.INTERVAL
              || kind.isBinary()
              || kind.isDateTime()
          ? new Constant(type, PgValues.parse(text, type, ZoneOffset.UTC))
          : new Constant(DataType.VARCHAR, text);
    }
  }
}
