package io.dgcc.planner.prepare;

import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Types the values that a caller passes. An {@code Integer} is an INT, and a {@code Long} a BIGINT.
 */
final class Arguments {
  /** Decimals up to this many digits share a type, so that they share a plan. */
  private static final int SHARED_DIGITS = 38;

  private Arguments() {}

  /** The type under which a statement is planned for this value. */
  static DataType typeOf(@Nullable Object value) {
    if (value instanceof Integer) {
      return DataType.INTEGER;
    } else if (value instanceof Long) {
      return DataType.BIGINT;
    } else if (value instanceof String) {
      return DataType.VARCHAR;
    } else if (value instanceof BigDecimal number) {
      return widened(DataType.ofValue(plain(number)));
    }
    return widened(DataType.ofValue(value));
  }

  private static DataType widened(DataType type) {
    return switch (type.kind()) {
      case VARCHAR -> DataType.VARCHAR;
      case VARBINARY -> DataType.VARBINARY;
      case DECIMAL ->
          DataType.decimal(
              Math.max(Math.max(type.precision(), type.scale()), SHARED_DIGITS), type.scale());
      case ARRAY -> DataType.arrayOf(widened(type.elementType()));
      default -> type;
    };
  }

  /** The value as the engine holds one of its {@link #typeOf type}. */
  static @Nullable Object valueOf(@Nullable Object value, ZoneId zone) {
    if (value instanceof Integer number) {
      return number.longValue();
    } else if (value instanceof BigDecimal number) {
      return plain(number);
    } else if (value instanceof Object[] elements) {
      Conversions.checkCardinality(elements.length);
      return Conversions.coerceElements(elements, DataType.ofValue(elements), zone);
    } else if (value instanceof String text) {
      Conversions.checkLength(text.length());
    } else if (value instanceof byte[] bytes) {
      Conversions.checkLength(bytes.length);
    }
    return value;
  }

  private static BigDecimal plain(BigDecimal number) {
    int scale = number.scale();
    if (scale > Limits.DECIMAL_DIGITS
        || (long) number.precision() - scale > Limits.DECIMAL_DIGITS) {
      throw SqlState.NUMBER_OUT_OF_RANGE.error(
          "A number has at most " + Limits.DECIMAL_DIGITS + " digits");
    }
    return scale < 0 ? number.setScale(0) : number;
  }

  /** The value as a routine's parameter of this type holds it. */
  static @Nullable Object assign(@Nullable Object value, DataType type, String name, ZoneId zone) {
    if (value instanceof Integer number
        && (type.kind() == TypeKind.INTEGER || type.kind() == TypeKind.BIGINT)) {
      return number.longValue();
    }
    if (value == null || fits(value, type)) {
      return value;
    }
    if (value instanceof Object[] elements
        && type.kind() == TypeKind.ARRAY
        && elements.length <= type.precision()) {
      return assignElements(elements, type.elementType(), name, zone);
    }
    return Conversions.assign(valueOf(value, zone), typeOf(value), type, zone, name);
  }

  private static @Nullable Object[] assignElements(
      @Nullable Object[] elements, DataType type, String name, ZoneId zone) {
    @Nullable Object[] assigned = elements;
    for (int i = 0; i < elements.length; i++) {
      Object element = elements[i];
      if (element != null && !fits(element, type)) {
        assigned =
            assigned == elements
                ? Arrays.copyOf(elements, elements.length, Object[].class)
                : assigned;
        assigned[i] = assign(element, type, name, zone);
      }
    }
    return assigned;
  }

  /** Whether the commonest values are already as this type holds them. */
  private static boolean fits(Object value, DataType type) {
    return switch (type.kind()) {
      case BIGINT -> value instanceof Long;
      case INTEGER -> value instanceof Long number && number.intValue() == number.longValue();
      case VARCHAR ->
          value instanceof String text
              && text.length() <= Math.min(type.precision(), Limits.VALUE_LENGTH);
      case DECIMAL ->
          value instanceof BigDecimal number
              && number.scale() == type.scale()
              && number.precision() <= type.precision();
      default -> false;
    };
  }
}
