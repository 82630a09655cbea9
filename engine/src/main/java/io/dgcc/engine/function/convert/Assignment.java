package io.dgcc.engine.function.convert;

import com.google.common.math.LongMath;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Padding;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The conversion of a value for a column or variable. Subclasses pass a value that fits at once.
 */
class Assignment extends Conversion {
  private final String targetName;

  private Assignment(Expr input, DataType type, String targetName) {
    super(input, type);
    this.targetName = targetName;
  }

  static Expr of(Expr value, DataType to, String targetName) {
    DataType from = value.type();
    if (!Conversions.canConvert(from, to)) {
      throw SqlState.CONVERSION_FAILED.error(
          "Cannot assign a value of type " + from + " to " + targetName + ", which is " + to);
    } else if (alwaysFits(from, to)) {
      return value;
    }
    Assignment assignment;
    if (from.kind().isInteger() && to.kind().isInteger()) {
      assignment = new ToInteger(value, to, targetName);
    } else if (from.kind() == TypeKind.DECIMAL && to.kind() == TypeKind.DECIMAL) {
      assignment = new ToDecimal(value, to, targetName);
    } else if (from.kind().isText() && to.kind().isText() && Padding.of(to) == Padding.REGULAR) {
      assignment = new ToText(value, to, targetName);
    } else {
      assignment = new Assignment(source(value, to), to, targetName);
    }
    return folded(assignment);
  }

  /**
   * A computed string or decimal need not have its type's length or scale, so those are checked.
   */
  private static boolean alwaysFits(DataType from, DataType to) {
    return switch (to.kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT ->
          from.kind().isInteger() && from.precision() <= to.precision();
      case BOOLEAN, REAL, DOUBLE, DATE, UUID -> from.kind() == to.kind();
      default -> false;
    };
  }

  @Override
  public final int signInSum(int operand) {
    return 1;
  }

  @Override
  final @Nullable Object convert(@Nullable Object value, ZoneId zone) {
    return Conversions.assign(value, input.type(), type(), zone, targetName);
  }

  @Override
  final Value compile(Code code, Value value) {
    int scale = Value.scaleOf(type());
    Value decimal =
        scale >= 0 && input.type().kind().isInteger()
            ? new Value(code.as(Value.INTEGER, value), 0)
            : value;
    if (scale < 0 || !decimal.isDecimal()) {
      return super.compile(code, value);
    }
    long most = LongMath.pow(10, Math.min(type().precision(), Unboxed.MOST_DIGITS)) - 1;
    return new Value(
        code.call(Unboxed.class, "within", code.rescale(decimal, scale), -most, most), scale);
  }

  private static final class ToInteger extends Assignment {
    private final int spareBits;

    ToInteger(Expr input, DataType type, String targetName) {
      super(input, type, targetName);
      spareBits = Long.SIZE - type.precision();
    }

    @Override
    @Nullable Object apply(@Nullable Object value, Frame frame) {
      return value instanceof Long number && (number << spareBits) >> spareBits == number
          ? value
          : super.apply(value, frame);
    }
  }

  private static final class ToDecimal extends Assignment {
    private final int precision;
    private final int scale;

    ToDecimal(Expr input, DataType type, String targetName) {
      super(input, type, targetName);
      precision = type.precision();
      scale = type.scale();
    }

    @Override
    @Nullable Object apply(@Nullable Object value, Frame frame) {
      return value instanceof BigDecimal number
              && number.scale() == scale
              && number.precision() <= precision
          ? value
          : super.apply(value, frame);
    }
  }

  private static final class ToText extends Assignment {
    private final int shortest;
    private final int longest;

    ToText(Expr input, DataType type, String targetName) {
      super(input, type, targetName);
      shortest = type.kind() == TypeKind.CHAR ? type.precision() : 0;
      longest = Math.min(type.precision(), Limits.VALUE_LENGTH);
    }

    @Override
    @Nullable Object apply(@Nullable Object value, Frame frame) {
      return value instanceof String text && text.length() >= shortest && text.length() <= longest
          ? value
          : super.apply(value, frame);
    }
  }
}
