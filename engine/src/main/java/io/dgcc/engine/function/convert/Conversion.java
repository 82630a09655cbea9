package io.dgcc.engine.function.convert;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.HostDependent;
import io.dgcc.engine.function.apply.Moments;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.HostUse;
import io.dgcc.storage.type.TypeKind;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A change of type, of any of the three strengths that {@link Conversions} has. */
abstract class Conversion extends Expr {
  /** Zones so far apart that a conversion that uses the zone gives different results in them. */
  private static final ZoneId EAST = ZoneOffset.ofHoursMinutes(17, 31);

  private static final ZoneId WEST = ZoneOffset.ofHours(-17);

  /** A plan does not keep a constant that is padded beyond this length. */
  private static final int FOLDED_PADDING = 4_096;

  final Expr input;

  Conversion(Expr input, DataType type) {
    super(type, input);
    this.input = input;
  }

  abstract @Nullable Object convert(@Nullable Object value, ZoneId zone);

  @Override
  public final @Nullable Object eval(Frame frame) {
    return apply(input.eval(frame), frame);
  }

  @Override
  protected final Vector computeAll(RowBatch batch, Frame frame) {
    Vector values = input.evalAll(batch, frame);
    Vector converted = applyAll(values);
    return converted != null
        ? converted
        : BoxedVector.of(batch.size(), row -> apply(values.get(row), frame));
  }

  /** {@link #apply} for each row, or null if there is no shortcut. */
  @Nullable Vector applyAll(Vector values) {
    LongVector integers =
        input.type().kind().isInteger() && type().kind().isInteger() ? values.longs() : null;
    return integers != null && integers.fitsBits(type().precision()) ? integers : null;
  }

  /** {@link #convert}, perhaps with a shortcut. */
  @Nullable Object apply(@Nullable Object value, Frame frame) {
    return convert(value, frame.zoneFor(value, input.type(), type()));
  }

  @Override
  public final Value compile(Code code) {
    Value value = input.compile(code);
    if (input.type().kind().isInteger() && type().kind().isInteger()) {
      return code.narrow(code.as(Value.INTEGER, value), type());
    }
    return compile(code, value);
  }

  Value compile(Code code, Value value) {
    return code.apply(this::apply, value);
  }

  /**
   * What to convert to a type: the value itself, or for a TIME that needs one, with today's date.
   */
  static Expr source(Expr value, DataType to) {
    DataType from = value.type();
    if (!Conversions.canConvert(from, to)) {
      throw Conversions.notConvertible(from, to);
    } else if (to.kind() == TypeKind.ROW) {
      // The call does not look into a row for what its fields take from the JVM.
      return new HostDependent(value);
    } else if (from.kind() == TypeKind.TIME_TZ && to.kind() == TypeKind.TIMESTAMP) {
      return source(new Coercion(value, DataType.dateTime(TypeKind.TIME, from.scale())), to);
    } else if (from.kind().isTimeOfDay()
        && (to.kind() == TypeKind.TIMESTAMP || to.kind() == TypeKind.TIMESTAMP_TZ)) {
      return new Application("CAST", List.of(value))
          .strict(
              DataType.dateTime(
                  from.kind() == TypeKind.TIME ? TypeKind.TIMESTAMP : TypeKind.TIMESTAMP_TZ,
                  from.scale()),
              a -> Moments.onDate(a.get(0), Moments.now(a.frame()).toLocalDate()));
    }
    return value;
  }

  private static boolean padsMuch(DataType type) {
    return switch (type.kind()) {
      case CHAR, BINARY -> type.precision() > FOLDED_PADDING;
      case ARRAY -> padsMuch(type.elementType());
      default -> false;
    };
  }

  /** The conversion's result, if that is the same for every call and is not an error. */
  static Expr folded(Conversion conversion) {
    if (!(conversion.input instanceof Constant constant) || padsMuch(conversion.type())) {
      return conversion;
    }
    try {
      Object value = conversion.convert(constant.value(), EAST);
      if (!Objects.deepEquals(value, conversion.convert(constant.value(), WEST))) {
        return conversion;
      }
      Expr known = new Constant(conversion.type(), value);
      return HostUse.of(constant.value(), constant.type(), conversion.type()) == HostUse.TABLES
          ? new HostDependent(known)
          : known;
    } catch (DbException raisedOnlyIfEvaluated) {
      return conversion;
    }
  }
}
