package io.dgcc.engine.function;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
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
    } else if (from.kind().isText() && to.kind().isText()) {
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
  final @Nullable Object convert(@Nullable Object value, ZoneId zone) {
    return Conversions.assign(value, input.type(), type(), zone, targetName);
  }

  private static final class ToInteger extends Assignment {
    private final int spareBits;

    ToInteger(Expr input, DataType type, String targetName) {
      super(input, type, targetName);
      spareBits = Long.SIZE - type.precision();
    }

    @Override
    public @Nullable Object eval(Frame frame) {
      Object value = input.eval(frame);
      return value instanceof Long number && (number << spareBits) >> spareBits == number
          ? value
          : convert(value, frame.zone());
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
    public @Nullable Object eval(Frame frame) {
      Object value = input.eval(frame);
      return value instanceof BigDecimal number
              && number.scale() == scale
              && number.precision() <= precision
          ? value
          : convert(value, frame.zone());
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
    public @Nullable Object eval(Frame frame) {
      Object value = input.eval(frame);
      return value instanceof String text && text.length() >= shortest && text.length() <= longest
          ? value
          : convert(value, frame.zone());
    }
  }
}
