package io.dgcc.storage.type;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Converts values between types, in three strengths. {@link #coerce} changes only the kind; {@link
 * #cast} also rounds, pads and cuts to the type's size; {@link #assign} refuses to cut.
 */
public final class Conversions {
  enum Mode {
    COERCE,
    CAST,
    ASSIGN
  }

  private Conversions() {}

  /** Whether some value of one type converts to the other. */
  public static boolean canConvert(DataType from, DataType to) {
    TypeKind source = from.kind();
    if (source == TypeKind.NULL) {
      return true;
    }
    boolean number = source.isNumeric() || source.isText();
    return switch (to.kind()) {
      case NULL -> false;
      case CHAR, VARCHAR, VARCHAR_IGNORECASE, CLOB -> true;
      case BOOLEAN -> number || source == TypeKind.BOOLEAN;
      case TINYINT, SMALLINT, INTEGER, BIGINT, DECIMAL, DECFLOAT, REAL, DOUBLE ->
          number
              || source == TypeKind.BOOLEAN
              || source == TypeKind.ENUM
              || source == TypeKind.INTERVAL
              || (source.isBinary() && to.kind().isInteger());
      case BINARY, VARBINARY, BLOB ->
          source.isBinary()
              || source.isText()
              || source.isInteger()
              || source == TypeKind.UUID
              || source == TypeKind.JSON;
      case DATE -> source.isText() || (source.isDateTime() && !source.isTimeOfDay());
      case TIME, TIME_TZ -> source.isText() || (source.isDateTime() && source != TypeKind.DATE);
      case TIMESTAMP, TIMESTAMP_TZ -> source.isText() || source.isDateTime();
      case UUID -> source.isText() || source.isBinary() || source == TypeKind.UUID;
      case ENUM -> (number && !source.isApproximate()) || source == TypeKind.ENUM;
      case INTERVAL ->
          number
              || (source == TypeKind.INTERVAL
                  && from.intervalFields().countsMonths() == to.intervalFields().countsMonths());
      case JSON ->
          source == TypeKind.ARRAY
              ? canConvert(from.elementType(), to)
              : source != TypeKind.INTERVAL && source != TypeKind.ROW;
      case ROW -> {
        List<DataType> given = Composites.fieldsOf(from);
        yield given.size() == to.fields().size()
            && IntStream.range(0, given.size())
                .allMatch(i -> canConvert(given.get(i), to.fields().get(i)));
      }
      case ARRAY ->
          canConvert(source == TypeKind.ARRAY ? from.elementType() : from, to.elementType());
    };
  }

  /**
   * The implicit conversion for comparing and uniting, which ignores length and scale. A CHAR loses
   * its padding.
   */
  public static @Nullable Object coerce(
      @Nullable Object value, DataType from, DataType to, ZoneId zone) {
    return value == null ? null : convert(value, from, to, zone, Mode.COERCE);
  }

  /** SQL's CAST. */
  public static @Nullable Object cast(
      @Nullable Object value, DataType from, DataType to, ZoneId zone) {
    return value == null ? null : convert(value, from, to, zone, Mode.CAST);
  }

  /** The value as a column, variable or parameter of this name stores it. */
  public static @Nullable Object assign(
      @Nullable Object value, DataType from, DataType to, ZoneId zone, String targetName) {
    if (value == null) {
      return null;
    }
    try {
      return convert(value, from, to, zone, Mode.ASSIGN);
    } catch (DbException e) {
      String state =
          e.is(SqlState.NUMBER_OUT_OF_RANGE)
              ? SqlState.NUMBER_OUT_OF_RANGE_FOR_COLUMN.code()
              : e.sqlState();
      throw new DbException(
          state, "Cannot assign to " + targetName + ": " + e.getMessage(), e.getCause());
    }
  }

  /** An array whose elements may be of any types, with each brought to the array type's. */
  public static @Nullable Object[] coerceElements(
      @Nullable Object[] elements, DataType arrayType, ZoneId zone) {
    DataType to = arrayType.elementType();
    @Nullable Object[] result = new Object[elements.length];
    for (int i = 0; i < result.length; i++) {
      result[i] =
          elements[i] instanceof Object[] nested
              ? coerceElements(nested, to, zone)
              : coerce(elements[i], DataType.ofValue(elements[i]), to, zone);
    }
    return result;
  }

  /** The value as JDBC's {@code getString} gives it. */
  public static String toText(Object value, DataType type) {
    return value instanceof String text ? Padding.shown(text, type) : text(value, type);
  }

  private static String text(Object value, DataType type) {
    return switch (type.kind()) {
      case BOOLEAN -> (Boolean) value ? "TRUE" : "FALSE";
      case DECIMAL -> ((BigDecimal) value).toPlainString();
      case REAL, DOUBLE -> FloatText.of((Number) value);
      case BINARY, VARBINARY, BLOB -> new String((byte[]) value, UTF_8);
      case DATE, TIME, TIME_TZ, TIMESTAMP, TIMESTAMP_TZ -> DateTimeText.format(value);
      case ARRAY -> {
        StringJoiner text = new StringJoiner(", ", "[", "]");
        for (Object element : (Object[]) value) {
          text.add(element == null ? "null" : text(element, type.elementType()));
          checkLength(text.length());
        }
        yield text.toString();
      }
      case ROW -> {
        StringJoiner text = new StringJoiner(", ", "ROW (", ")");
        for (int i = 0; i < type.fields().size(); i++) {
          Object field = ((RowValue) value).fields()[i];
          text.add(field == null ? "null" : text(field, type.fields().get(i)));
          checkLength(text.length());
        }
        yield text.toString();
      }
      default -> value.toString();
    };
  }

  /** The length of a string or binary value about to be made, if it is within the limit. */
  public static int checkLength(long length) {
    if (length > Limits.VALUE_LENGTH) {
      throw SqlState.VALUE_TOO_LONG.error(
          "A value of length " + length + " is over the limit of " + Limits.VALUE_LENGTH);
    }
    return (int) length;
  }

  /** The length of an array about to be made, if it is within the limit. */
  public static int checkCardinality(long elements) {
    if (elements > Limits.ARRAY_ELEMENTS) {
      throw SqlState.VALUE_TOO_LONG.error(
          "An array of " + elements + " elements is over the limit of " + Limits.ARRAY_ELEMENTS);
    }
    return (int) elements;
  }

  public static DbException notConvertible(DataType from, DataType to) {
    return SqlState.CONVERSION_FAILED.error(
        "A value of type " + from + " cannot be converted to " + to);
  }

  static DbException failed(Object value, DataType to) {
    String shown =
        value instanceof byte[] bytes
            ? "A binary value of " + bytes.length + " bytes"
            : Literals.excerpt(value.toString());
    return SqlState.CONVERSION_FAILED.error(shown + " cannot be converted to " + to);
  }

  static Object convert(Object value, DataType from, DataType to, ZoneId zone, Mode mode) {
    TypeKind kind = to.kind();
    if (kind == TypeKind.ARRAY) {
      return Composites.toArray(value, from, to, zone, mode);
    } else if (kind == TypeKind.ROW) {
      return Composites.toRow(value, from, to, zone, mode);
    }
    boolean same = from.kind() == kind && kind != TypeKind.ENUM && kind != TypeKind.INTERVAL;
    Object converted = same ? value : changeKind(value, from, to, zone);
    if (mode != Mode.COERCE) {
      return fit(converted, to, mode);
    }
    return kind == TypeKind.CHAR ? Ordering.withoutPadding((String) converted) : converted;
  }

  private static Object changeKind(Object original, DataType from, DataType to, ZoneId zone) {
    TypeKind kind = to.kind();
    if (original instanceof Long number && kind.isInteger() && Numbers.fits(number, kind)) {
      return original;
    } else if (!canConvert(from, to)) {
      throw notConvertible(from, to);
    }
    Object value =
        from.kind() == TypeKind.ENUM && kind.isNumeric()
            ? (Object) (from.labels().indexOf(original) + 1L)
            : original;
    return switch (kind) {
      case BOOLEAN -> Numbers.toBoolean(value);
      case TINYINT, SMALLINT, INTEGER, BIGINT -> Numbers.toInteger(value, to);
      case DECIMAL -> Numbers.decimal(Numbers.toBigDecimal(value, to));
      case DECFLOAT -> Numbers.decfloat(Numbers.toBigDecimal(value, to));
      case REAL -> Numbers.toReal(value);
      case DOUBLE -> Numbers.toDouble(value);
      case CHAR, VARCHAR, VARCHAR_IGNORECASE, CLOB -> text(value, from);
      case BINARY, VARBINARY, BLOB -> toBytes(value, from);
      case JSON -> Json.of(value, from);
      case DATE, TIME, TIME_TZ, TIMESTAMP, TIMESTAMP_TZ -> DateTimes.convert(value, kind, zone);
      case UUID -> toUuid(value);
      case ENUM -> toLabel(value, to);
      case INTERVAL -> toInterval(value, to);
      case NULL, ARRAY, ROW -> throw notConvertible(from, to);
    };
  }

  private static Object fit(Object value, DataType to, Mode mode) {
    return switch (to.kind()) {
      case DECIMAL -> fitDecimal((BigDecimal) value, to);
      case DECFLOAT ->
          Numbers.decfloat(((BigDecimal) value).round(new MathContext(to.precision())));
      case CHAR -> {
        String text = fitText((String) value, to, mode);
        yield to.labels().isEmpty() ? text : Ordering.withoutPadding(text);
      }
      case VARCHAR, VARCHAR_IGNORECASE, CLOB -> fitText((String) value, to, mode);
      case BINARY, VARBINARY, BLOB -> fitBytes((byte[]) value, to, mode);
      case JSON -> fitJson((Json) value, to);
      case TIME, TIME_TZ, TIMESTAMP, TIMESTAMP_TZ -> DateTimes.round(value, to.scale());
      case INTERVAL -> fitInterval((Interval) value, to);
      default -> value;
    };
  }

  private static Json fitJson(Json value, DataType to) {
    if (value.length() > to.precision()) {
      throw tooLong("A JSON value of " + value.length() + " bytes", to);
    }
    return value;
  }

  private static Interval fitInterval(Interval value, DataType to) {
    Interval rounded = value.rounded(to.scale());
    if (!rounded.fits(to.precision())) {
      throw SqlState.VALUE_TOO_LONG.error(
          "Value "
              + rounded
              + " is too long for "
              + to.toSql()
              + ", whose first field has at most "
              + to.precision()
              + " digits");
    }
    return rounded;
  }

  private static BigDecimal fitDecimal(BigDecimal value, DataType to) {
    if (value.scale() == to.scale() && value.precision() <= to.precision()) {
      return value;
    }
    BigDecimal fitted = Numbers.rescale(value, to.precision() - to.scale(), to.scale());
    if (fitted == null) {
      throw tooLong("Value " + Literals.excerpt(value.toString()), to);
    }
    return fitted;
  }

  private static String fitText(String text, DataType to, Mode mode) {
    int most = to.precision();
    boolean padded = to.kind() == TypeKind.CHAR;
    if (text.length() > most) {
      if (mode == Mode.ASSIGN && (!padded || Ordering.lengthWithoutPadding(text) > most)) {
        throw tooLong("Value " + Literals.excerpt(text) + " of length " + text.length(), to);
      }
      return text.substring(0, most);
    }
    checkLength(padded ? most : text.length());
    return padded && to.labels().isEmpty() && text.length() < most
        ? text + " ".repeat(most - text.length())
        : text;
  }

  private static byte[] fitBytes(byte[] bytes, DataType to, Mode mode) {
    int most = to.precision();
    if (bytes.length > most && mode == Mode.ASSIGN) {
      throw tooLong("A binary value of " + bytes.length + " bytes", to);
    }
    int length = checkLength(to.kind() == TypeKind.BINARY ? most : Math.min(bytes.length, most));
    return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
  }

  static DbException tooLong(String what, DataType to) {
    return SqlState.VALUE_TOO_LONG.error(what + " is too long for " + to);
  }

  private static byte[] toBytes(Object value, DataType from) {
    if (value instanceof String text) {
      return text.getBytes(UTF_8);
    } else if (value instanceof Long number) {
      byte[] all = ByteBuffer.allocate(Long.BYTES).putLong(number).array();
      return Arrays.copyOfRange(all, Long.BYTES - from.precision() / Byte.SIZE, Long.BYTES);
    } else if (value instanceof Json json) {
      return json.bytes();
    } else if (value instanceof UUID id) {
      return ByteBuffer.allocate(16)
          .putLong(id.getMostSignificantBits())
          .putLong(id.getLeastSignificantBits())
          .array();
    }
    return (byte[]) value;
  }

  private static UUID toUuid(Object value) {
    byte[] bytes;
    try {
      bytes =
          value instanceof String text
              ? HexFormat.of().parseHex(text.trim().replace("-", "").replace(" ", ""))
              : (byte[]) value;
    } catch (IllegalArgumentException e) {
      throw failed(value, DataType.UUID);
    }
    if (bytes.length != 16) {
      throw failed(value, DataType.UUID);
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    return new UUID(buffer.getLong(), buffer.getLong());
  }

  private static String toLabel(Object value, DataType to) {
    List<String> labels = to.labels();
    if (value instanceof String text) {
      String wanted = text.trim();
      for (String label : labels) {
        if (CaseFolding.compare(label.trim(), wanted) == 0) {
          return label;
        }
      }
    } else {
      long place = Numbers.toInteger(value, DataType.INTEGER);
      if (place >= 1 && place <= labels.size()) {
        return labels.get((int) place - 1);
      }
    }
    throw SqlState.NOT_AN_ENUM_LABEL.error(
        Literals.excerpt(value.toString()) + " is not a value of " + to);
  }

  private static Interval toInterval(Object value, DataType to) {
    if (value instanceof String text) {
      return Interval.parse(text, to.intervalFields());
    } else if (value instanceof Interval interval) {
      return new Interval(to.intervalFields(), interval.amount());
    }
    IntervalFields fields = to.intervalFields();
    boolean whole = fields.first() == fields.last() && !fields.hasSeconds();
    return Interval.of(
        Numbers.toBigDecimal(whole ? Numbers.toInteger(value, DataType.BIGINT) : value, to),
        fields);
  }
}
