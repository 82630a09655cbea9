package io.dgcc.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dgcc.storage.error.SqlState;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.calcite.avatica.AvaticaParameter;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.ColumnMetaData.AvaticaType;
import org.apache.calcite.avatica.ColumnMetaData.Rep;
import org.apache.calcite.avatica.remote.TypedValue;
import org.jspecify.annotations.Nullable;

/**
 * Values as Avatica carries them. Dates are days since 1970, and times and timestamps are
 * milliseconds on a clock with no zone.
 */
final class Values {
  /** What a small value and its marks take in a frame. */
  private static final long VALUE_BYTES = 16;

  private static final long NANOS_PER_MILLI = 1_000_000;

  /** One value of a row or of a call, which JDBC converts. */
  interface Source {
    @Nullable Object as(Class<?> type) throws SQLException;
  }

  private Values() {}

  static @Nullable Object read(AvaticaType type, Source source) throws SQLException {
    Object value = source.as(classOf(type));
    try {
      if (value instanceof LocalDate date) {
        return Math.toIntExact(date.toEpochDay());
      } else if (value instanceof LocalTime time) {
        return time.get(ChronoField.MILLI_OF_DAY);
      } else if (value instanceof LocalDateTime local) {
        return local.toInstant(ZoneOffset.UTC).toEpochMilli();
      }
    } catch (ArithmeticException e) {
      throw SqlState.NUMBER_OUT_OF_RANGE.error(value + " is beyond what Avatica can carry", e);
    }
    if (value instanceof Array array && type instanceof ColumnMetaData.ArrayType arrayType) {
      List<@Nullable Object> elements = new ArrayList<>();
      try (ResultSet rows = array.getResultSet()) {
        while (rows.next()) {
          elements.add(read(arrayType.getComponent(), wanted -> rows.getObject(2, wanted)));
        }
      }
      return elements;
    }
    return value;
  }

  private static Class<?> classOf(AvaticaType type) {
    return switch (type.id) {
      case Types.BOOLEAN -> Boolean.class;
      case Types.TINYINT, Types.SMALLINT, Types.INTEGER -> Integer.class;
      case Types.BIGINT -> Long.class;
      case Types.REAL -> Float.class;
      case Types.FLOAT, Types.DOUBLE -> Double.class;
      case Types.NUMERIC, Types.DECIMAL -> BigDecimal.class;
      case Types.DATE -> LocalDate.class;
      case Types.TIME -> LocalTime.class;
      case Types.TIMESTAMP -> LocalDateTime.class;
      case Types.BINARY, Types.VARBINARY -> byte[].class;
      case Types.ARRAY -> Array.class;
      default -> String.class;
    };
  }

  static long size(@Nullable Object value) {
    if (value instanceof List<?> elements) {
      return VALUE_BYTES + elements.stream().mapToLong(Values::size).sum();
    } else if (value instanceof BigDecimal number) {
      return VALUE_BYTES + number.precision();
    }
    return VALUE_BYTES
        + (value instanceof String text
            ? text.length()
            : value instanceof byte[] bytes ? bytes.length : 0);
  }

  /** JSON comes as the text that it is sent as, and dgcc parses only bytes. */
  static @Nullable Object argument(TypedValue given, AvaticaParameter parameter) {
    try {
      Object value = argument(given.type, given.componentType, given.value);
      return value instanceof String text && parameter.typeName.equals("JSON")
          ? text.getBytes(UTF_8)
          : value;
    } catch (ClassCastException | IllegalArgumentException | DateTimeException e) {
      throw SqlState.CONVERSION_FAILED.error(
          "The value for " + parameter.name + " is not a valid " + given.type, e);
    }
  }

  private static @Nullable Object argument(
      @Nullable Rep type, @Nullable Rep elementType, @Nullable Object value) {
    if (value instanceof TypedValue typed) {
      return argument(typed.type, typed.componentType, typed.value);
    } else if (value instanceof List<?> elements) {
      return elements.stream()
          .map(element -> argument(elementType, elementType, element))
          .toArray();
    } else if (value == null || type == null) {
      return value;
    }
    return switch (type) {
      case BYTE_STRING -> Base64.getMimeDecoder().decode((String) value);
      case JAVA_SQL_DATE -> LocalDate.ofEpochDay(((Number) value).longValue());
      case JAVA_SQL_TIME -> LocalTime.ofNanoOfDay(((Number) value).intValue() * NANOS_PER_MILLI);
      case JAVA_SQL_TIMESTAMP, JAVA_UTIL_DATE ->
          LocalDateTime.ofInstant(
              Instant.ofEpochMilli(((Number) value).longValue()), ZoneOffset.UTC);
      default -> value;
    };
  }
}
