package io.dgcc.driver.value;

import io.dgcc.session.Zone;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.TypeKind;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAmount;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Gives the engine's value for a Java object. What could change afterwards is copied. */
public final class Inputs {
  private static final int ARRAY_DEPTH = 32;
  private static final int PLAIN_DIGITS = 1_000;

  private Inputs() {}

  /** An argument, where an {@code Integer} stands for an INT and a {@code Long} for a BIGINT. */
  public static @Nullable Object argument(@Nullable Object object, Zone zone) {
    if (object instanceof Integer || object instanceof Long) {
      return object;
    } else if (object instanceof Short || object instanceof Byte) {
      return ((Number) object).intValue();
    }
    return value(object, zone, 0);
  }

  /** An argument converted to one of {@link Types}. A negative scale leaves a decimal as it is. */
  public static @Nullable Object argument(
      @Nullable Object object, int jdbcType, int scale, Zone zone) {
    DataType target = typeOf(jdbcType);
    if (object == null || target == null) {
      return argument(object, zone);
    }
    Object value = value(object, zone, 0);
    Object converted = Conversions.coerce(value, DataType.ofValue(value), target, zone.id());
    if (converted instanceof Long number && target.kind() != TypeKind.BIGINT) {
      return number.intValue();
    } else if (converted instanceof BigDecimal && scale >= 0) {
      return Conversions.cast(
          converted, target, DataType.decimal(Limits.DECIMAL_DIGITS, scale), zone.id());
    }
    return converted;
  }

  /** The widest SQL type for one of {@link Types}, or null if that code asks for no conversion. */
  public static @Nullable DataType typeOf(int jdbcType) {
    return switch (jdbcType) {
      case Types.BIT, Types.BOOLEAN -> DataType.BOOLEAN;
      case Types.TINYINT -> DataType.TINYINT;
      case Types.SMALLINT -> DataType.SMALLINT;
      case Types.INTEGER -> DataType.INTEGER;
      case Types.BIGINT -> DataType.BIGINT;
      case Types.NUMERIC, Types.DECIMAL -> DataType.ANY_DECIMAL;
      case Types.REAL -> DataType.REAL;
      case Types.FLOAT, Types.DOUBLE -> DataType.DOUBLE;
      case Types.CHAR,
          Types.VARCHAR,
          Types.LONGVARCHAR,
          Types.NCHAR,
          Types.NVARCHAR,
          Types.LONGNVARCHAR ->
          DataType.VARCHAR;
      case Types.CLOB, Types.NCLOB -> DataType.CLOB;
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY -> DataType.VARBINARY;
      case Types.BLOB -> DataType.BLOB;
      case Types.DATE -> DataType.DATE;
      case Types.TIME -> DataType.TIME;
      case Types.TIME_WITH_TIMEZONE -> DataType.TIME_TZ;
      case Types.TIMESTAMP -> DataType.TIMESTAMP;
      case Types.TIMESTAMP_WITH_TIMEZONE -> DataType.TIMESTAMP_TZ;
      default -> null;
    };
  }

  /** A value as an array's element holds it. */
  public static @Nullable Object value(@Nullable Object object, Zone zone) {
    return value(object, zone, 0);
  }

  private static @Nullable Object value(@Nullable Object object, Zone zone, int depth) {
    if (object == null || object instanceof Long || object instanceof Boolean) {
      return object;
    } else if (object instanceof String text) {
      Conversions.checkLength(text.length());
      return text;
    } else if (object instanceof Number number) {
      return number(number, zone);
    } else if (object instanceof byte[] bytes) {
      return Arrays.copyOf(bytes, Conversions.checkLength(bytes.length));
    } else if (object instanceof char[] characters) {
      return new String(characters, 0, Conversions.checkLength(characters.length));
    } else if (object instanceof int[] numbers) {
      Object[] elements = new Object[Conversions.checkCardinality(numbers.length)];
      for (int i = 0; i < elements.length; i++) {
        elements[i] = (long) numbers[i];
      }
      return elements;
    } else if (object instanceof long[] numbers) {
      Object[] elements = new Object[Conversions.checkCardinality(numbers.length)];
      for (int i = 0; i < elements.length; i++) {
        elements[i] = numbers[i];
      }
      return elements;
    } else if (object instanceof Object[] elements) {
      return array(elements, zone, depth);
    } else if (object instanceof Collection<?> elements) {
      return array(elements.toArray(), zone, depth);
    } else if (object.getClass().isArray()) {
      Object[] boxed =
          new Object[Conversions.checkCardinality(java.lang.reflect.Array.getLength(object))];
      Arrays.setAll(boxed, i -> java.lang.reflect.Array.get(object, i));
      return array(boxed, zone, depth);
    }
    Object moment = temporal(object, zone);
    return moment != null ? moment : other(object, zone, depth);
  }

  private static @Nullable Object[] array(@Nullable Object[] elements, Zone zone, int depth) {
    if (depth >= ARRAY_DEPTH) {
      throw SqlState.LIMIT_EXCEEDED.error("Arrays are nested more than " + ARRAY_DEPTH + " deep");
    }
    @Nullable Object[] values = new Object[Conversions.checkCardinality(elements.length)];
    for (int i = 0; i < values.length; i++) {
      values[i] = value(elements[i], zone, depth + 1);
    }
    return values;
  }

  private static @Nullable Object number(Number number, Zone zone) {
    if (number instanceof Integer || number instanceof Short || number instanceof Byte) {
      return number.longValue();
    } else if (number instanceof Double real) {
      return real + 0.0; // Turns -0.0 into 0.0.
    } else if (number instanceof Float real) {
      return real + 0.0f;
    } else if (number instanceof BigDecimal decimal) {
      return decimal.scale() >= 0
              && decimal.scale() < PLAIN_DIGITS
              && decimal.precision() < PLAIN_DIGITS
          ? decimal
          : Conversions.coerce(decimal, DataType.DECFLOAT, DataType.ANY_DECIMAL, zone.id());
    } else if (number instanceof BigInteger whole) {
      return number(new BigDecimal(whole), zone);
    }
    return Conversions.coerce(number.toString(), DataType.VARCHAR, DataType.ANY_DECIMAL, zone.id());
  }

  private static @Nullable Object temporal(Object object, Zone zone) {
    if (object instanceof LocalDateTime
        || object instanceof LocalDate
        || object instanceof LocalTime
        || object instanceof OffsetTime
        || object instanceof OffsetDateTime) {
      return object;
    } else if (object instanceof Date date) {
      return Calendars.localDate(date, null, zone);
    } else if (object instanceof Time time) {
      return Calendars.localTime(time, null, zone);
    } else if (object instanceof java.util.Date moment) {
      return Calendars.localDateTime(moment, null, zone);
    } else if (object instanceof Calendar calendar) {
      return Calendars.localDateTime(calendar.getTime(), calendar, zone);
    } else if (object instanceof ZonedDateTime zoned) {
      return zoned.toOffsetDateTime();

    } else if (object instanceof Instant instant) {
      try {
        return instant.atOffset(ZoneOffset.UTC);
      } catch (DateTimeException e) {
        throw SqlState.INVALID_DATETIME.error(instant + " is beyond the range of TIMESTAMP");
      }
    }
    return null;
  }

  private static @Nullable Object other(Object object, Zone zone, int depth) {
    try {
      if (object instanceof UUID || object instanceof Json || object instanceof Interval) {
        return object;
      } else if (object instanceof CharSequence
          || object instanceof Character
          || object instanceof URL) {
        return value(object.toString(), zone, depth);
      } else if (object instanceof Duration || object instanceof Period) {
        return Intervals.of((TemporalAmount) object);
      } else if (object instanceof HeldArray array) {
        return array.values();
      } else if (object instanceof Array array) {
        return value(array.getArray(), zone, depth + 1);
      } else if (object instanceof Blob blob) {
        return Streams.bytes(blob.getBinaryStream(), Streams.ALL);
      } else if (object instanceof Clob clob) {
        return Streams.text(clob.getCharacterStream(), Streams.ALL);
      } else if (object instanceof InputStream in) {
        return Streams.bytes(in, Streams.ALL);
      } else if (object instanceof Reader in) {
        return Streams.text(in, Streams.ALL);
      }
    } catch (SQLException e) {
      throw SqlState.INVALID_VALUE.error("Cannot read the value: " + e.getMessage(), e);
    }
    throw SqlState.CONVERSION_FAILED.error("No SQL type holds a " + object.getClass().getName());
  }
}
