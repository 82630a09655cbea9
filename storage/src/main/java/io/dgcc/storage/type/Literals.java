package io.dgcc.storage.type;

import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Values as SQL text. */
public final class Literals {
  private static final int EXCERPT_CHARS = 60;

  /** A value with its type. */
  public record Typed(Object value, DataType type) {}

  private Literals() {}

  /** Reads a numeric literal, which may have a sign. */
  public static Typed number(String text) {
    String digits = text.replace("_", "");
    if (digits.length() > 2 * Limits.DECIMAL_DIGITS) {
      throw SqlState.VALUE_TOO_LONG.error(
          "A number has more than " + Limits.DECIMAL_DIGITS + " digits");
    }
    int start = digits.startsWith("-") || digits.startsWith("+") ? 1 : 0;
    try {
      int radix = radix(digits, start);
      if (radix != 10) {
        return whole(
            new BigDecimal(
                new BigInteger(digits.substring(0, start) + digits.substring(start + 2), radix)));
      } else if (digits.endsWith("L") || digits.endsWith("l")) {
        BigDecimal number =
            new BigDecimal(new BigInteger(digits.substring(0, digits.length() - 1)));
        return new Typed(Numbers.toInteger(number, DataType.BIGINT), DataType.BIGINT);
      }
      BigDecimal number = new BigDecimal(digits);
      if (digits.indexOf('e') >= 0 || digits.indexOf('E') >= 0) {
        BigDecimal stripped = Numbers.decfloat(number);
        return new Typed(stripped, DataType.decfloat(stripped.precision()));
      }
      return digits.indexOf('.') >= 0 ? typed(Numbers.decimal(number)) : whole(number);
    } catch (NumberFormatException e) {
      throw SqlState.CONVERSION_FAILED.error(excerpt(text) + " is not a number", e);
    }
  }

  private static int radix(String digits, int start) {
    if (digits.length() < start + 3 || digits.charAt(start) != '0') {
      return 10;
    }
    return switch (digits.charAt(start + 1)) {
      case 'x', 'X' -> 16;
      case 'o', 'O' -> 8;
      case 'b', 'B' -> 2;
      default -> 10;
    };
  }

  private static Typed whole(BigDecimal number) {
    boolean small = number.precision() < 19 || number.unscaledValue().bitLength() < Long.SIZE;
    return small ? typed(number.longValue()) : typed(Numbers.decimal(number));
  }

  private static Typed typed(Object value) {
    return new Typed(value, DataType.ofValue(value));
  }

  /** SQL that gives this value when it is assigned to this type. */
  public static String toSql(@Nullable Object value, DataType type) {
    if (value == null) {
      return "NULL";
    }
    return switch (type.kind()) {
      case CHAR, VARCHAR, VARCHAR_IGNORECASE, CLOB, ENUM -> quote((String) value);
      case BINARY, VARBINARY, BLOB -> "X'" + HexFormat.of().formatHex((byte[]) value) + "'";
      case DATE, TIME, TIME_TZ, TIMESTAMP, TIMESTAMP_TZ, UUID, JSON ->
          type.typeName() + " " + quote(Conversions.toText(value, type));
      case REAL, DOUBLE ->
          Double.isFinite(((Number) value).doubleValue())
              ? value.toString()
              : "CAST('" + value + "' AS " + type + ")";
      case ROW ->
          IntStream.range(0, type.fields().size())
              .mapToObj(i -> toSql(((RowValue) value).fields()[i], type.fields().get(i)))
              .collect(Collectors.joining(", ", "ROW (", ")"));
      case ARRAY ->
          Arrays.stream((Object[]) value)
              .map(element -> toSql(element, type.elementType()))
              .collect(Collectors.joining(", ", "ARRAY [", "]"));
      default -> Conversions.toText(value, type);
    };
  }

  /** The text as a string literal. */
  public static String quote(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  /**
   * Whether an editor, a terminal or an encoding might not pass the character on as it is: a
   * control, half of a pair, or one that breaks a line or turns its direction.
   */
  public static boolean isFragile(int point) {
    return Character.isISOControl(point)
        || (point >= 0x2028 && point <= 0x202E)
        || (point >= 0x2066 && point <= 0x2069)
        || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE);
  }

  /** The start of a text, quoted for a message. */
  public static String excerpt(String text) {
    return quote(text.length() > EXCERPT_CHARS ? text.substring(0, EXCERPT_CHARS) + "..." : text);
  }
}
