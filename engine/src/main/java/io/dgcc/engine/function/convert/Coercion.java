package io.dgcc.engine.function.convert;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An implicit conversion. */
public final class Coercion extends Conversion {
  private final boolean keepsValue;
  private final boolean integerToDecimal;

  public Coercion(Expr input, DataType type) {
    super(input, type);
    keepsValue = keepsValue(input.type(), type) && type.kind() != TypeKind.CHAR;
    integerToDecimal = input.type().kind().isInteger() && type.kind() == TypeKind.DECIMAL;
  }

  /** An expression whose values are values of the type, though its own type may be narrower. */
  public static Expr toValuesOf(DataType type, Expr value) {
    return keepsValue(value.type(), type) ? value : Casts.coerce(value, type);
  }

  public static List<Expr> toValuesOf(DataType type, List<Expr> values) {
    List<Expr> coerced = new ArrayList<>();
    for (Expr value : values) {
      coerced.add(toValuesOf(type, value));
    }
    return coerced;
  }

  /** As {@link #toValuesOf}, for one of the results of a choice, where a CHAR loses its padding. */
  public static Expr toResult(DataType type, Expr value) {
    return type.kind() == TypeKind.CHAR ? new Coercion(value, type) : toValuesOf(type, value);
  }

  public static List<Expr> toResults(DataType type, List<Expr> values) {
    return values.stream().map(value -> toResult(type, value)).toList();
  }

  public static boolean keepsValue(DataType from, DataType to) {
    TypeKind source = from.kind();
    TypeKind target = to.kind();
    if (source == TypeKind.NULL) {
      return true;
    } else if (source.isInteger() && target.isInteger()) {
      return from.precision() <= to.precision();
    } else if (source != target) {
      return (source.isText() && target.isText()) || (source.isBinary() && target.isBinary());
    }
    return switch (source) {
      case ARRAY -> keepsValue(from.elementType(), to.elementType());
      case ROW -> from.equals(to);
      case ENUM, INTERVAL -> from.labels().equals(to.labels());
      default -> true;
    };
  }

  /** The value that is converted. */
  public Expr operand() {
    return input;
  }

  @Override
  public int signInSum(int operand) {
    return keepsValue || integerToDecimal ? 1 : 0;
  }

  @Override
  @Nullable Object convert(@Nullable Object value, ZoneId zone) {
    return Conversions.coerce(value, input.type(), type(), zone);
  }

  @Override
  @Nullable Vector applyAll(Vector values) {
    if (keepsValue) {
      return values;
    }
    LongVector numbers = type().kind().isInteger() ? null : values.longs();
    return numbers == null
        ? super.applyAll(values)
        : Widening.of(numbers, input.type().kind(), type().kind());
  }

  @Override
  Value compile(Code code, Value value) {
    if (keepsValue) {
      return value;
    }
    return integerToDecimal
        ? new Value(code.as(Value.INTEGER, value), 0)
        : super.compile(code, value);
  }

  @Override
  @Nullable Object apply(@Nullable Object value, Frame frame) {
    if (value == null || keepsValue) {
      return value;
    }
    return integerToDecimal ? BigDecimal.valueOf((Long) value) : super.apply(value, frame);
  }
}
