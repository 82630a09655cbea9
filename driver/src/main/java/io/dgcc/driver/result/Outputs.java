package io.dgcc.driver.result;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Primitives;
import io.dgcc.driver.value.Calendars;
import io.dgcc.driver.value.Intervals;
import io.dgcc.driver.value.JdbcBlob;
import io.dgcc.driver.value.JdbcClob;
import io.dgcc.engine.function.apply.Moments;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.session.Zone;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.Padding;
import io.dgcc.storage.type.RowValue;
import io.dgcc.storage.type.TypeKind;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.util.Calendar;
import java.util.Collections;
import java.util.GregorianCalendar;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives the Java object for one of the engine's values. Nothing that it gives can change a row. */
public final class Outputs {
  private Outputs() {}

  /** The class that {@code getObject} gives for a type. */
  public static Class<?> classOf(DataType type) {
    return switch (type.kind()) {
      case NULL -> Object.class;
      case BOOLEAN -> Boolean.class;
      case TINYINT, SMALLINT, INTEGER -> Integer.class;
      case BIGINT -> Long.class;
      case DECIMAL, DECFLOAT -> BigDecimal.class;
      case REAL -> Float.class;
      case DOUBLE -> Double.class;
      case CHAR, VARCHAR, VARCHAR_IGNORECASE, ENUM -> String.class;
      case CLOB -> Clob.class;
      case BINARY, VARBINARY, JSON -> byte[].class;
      case BLOB -> Blob.class;
      case DATE -> Date.class;
      case TIME -> Time.class;
      case TIME_TZ -> OffsetTime.class;
      case TIMESTAMP -> Timestamp.class;
      case TIMESTAMP_TZ -> OffsetDateTime.class;
      case UUID -> UUID.class;
      case INTERVAL -> type.intervalFields().countsMonths() ? Period.class : Duration.class;
      case ARRAY -> Array.class;
      case ROW -> ResultSet.class;
    };
  }

  public static @Nullable Object object(@Nullable Object value, DataType type, Zone zone) {
    if (value == null) {
      return null;
    }
    return switch (type.kind()) {
      case TINYINT, SMALLINT, INTEGER -> Integer.valueOf(((Long) value).intValue());
      case CHAR -> Padding.shown((String) value, type);
      case CLOB -> new JdbcClob((String) value);
      case BINARY, VARBINARY -> ((byte[]) value).clone();
      case ROW -> resultOf((RowValue) value, type, zone);
      case JSON -> ((Json) value).bytes().clone();
      case BLOB -> new JdbcBlob((byte[]) value);
      case DATE -> Calendars.date((LocalDate) value, null, zone);
      case TIME -> Calendars.time((LocalTime) value, null, zone);
      case TIMESTAMP -> Calendars.timestamp((LocalDateTime) value, null, zone);
      case INTERVAL -> Intervals.toJava((Interval) value);
      case ARRAY -> new JdbcArray((Object[]) value, type.elementType(), zone);
      default -> value;
    };
  }

  public static <T> @Nullable T as(
      @Nullable Object value, DataType type, Class<T> wanted, Zone zone) {
    Class<T> boxed = Primitives.wrap(wanted);
    return value == null ? null : boxed.cast(convert(value, type, boxed, zone));
  }

  static Object coerce(Object value, DataType from, DataType to, Zone zone) {
    if (from.kind().isTimeOfDay()
        && (to.kind() == TypeKind.TIMESTAMP || to.kind() == TypeKind.TIMESTAMP_TZ)) {
      Object today =
          Moments.onDate(
              to.kind() == TypeKind.TIMESTAMP ? coerce(value, from, DataType.TIME, zone) : value,
              LocalDate.now(zone.id()));
      return coerce(today, DataType.ofValue(today), to, zone);
    }
    return requireNonNull(Conversions.coerce(value, from, to, zone.id()));
  }

  static Timestamp timestamp(Object value, DataType type, @Nullable Calendar calendar, Zone zone) {
    return value instanceof OffsetDateTime moment
        ? Calendars.timestamp(moment)
        : Calendars.timestamp(
            (LocalDateTime) coerce(value, type, DataType.TIMESTAMP, zone), calendar, zone);
  }

  private static Object convert(Object value, DataType type, Class<?> wanted, Zone zone) {
    Class<?> natural = classOf(type);
    if (wanted.isAssignableFrom(natural)) {
      return requireNonNull(object(value, type, zone));
    } else if (wanted.isArray() && wanted != byte[].class && value instanceof Object[] elements) {
      return array(elements, type.elementType(), wanted.getComponentType(), zone);
    }
    Function<DataType, Object> as = to -> coerce(value, type, to, zone);
    return switch (wanted.getName()) {
      case "java.lang.String" -> Conversions.toText(value, type);
      case "java.lang.Boolean" -> as.apply(DataType.BOOLEAN);
      case "java.lang.Byte" -> Byte.valueOf(((Long) as.apply(DataType.TINYINT)).byteValue());
      case "java.lang.Short" -> Short.valueOf(((Long) as.apply(DataType.SMALLINT)).shortValue());
      case "java.lang.Integer" -> Integer.valueOf(((Long) as.apply(DataType.INTEGER)).intValue());
      case "java.lang.Long" -> as.apply(DataType.BIGINT);
      case "java.lang.Float" -> as.apply(DataType.REAL);
      case "java.lang.Double" -> as.apply(DataType.DOUBLE);
      case "java.lang.Character" -> character(Conversions.toText(value, type));
      case "java.lang.Number", "java.math.BigDecimal" -> as.apply(DataType.ANY_DECIMAL);
      case "java.math.BigInteger" -> ((BigDecimal) as.apply(DataType.ANY_DECIMAL)).toBigInteger();
      case "[B" -> ((byte[]) as.apply(DataType.VARBINARY)).clone();
      case "java.util.UUID" -> as.apply(DataType.UUID);
      case "java.sql.Blob" -> new JdbcBlob((byte[]) as.apply(DataType.BLOB));
      case "java.sql.Clob", "java.sql.NClob" -> new JdbcClob(Conversions.toText(value, type));
      case "java.io.InputStream" -> new ByteArrayInputStream((byte[]) as.apply(DataType.BLOB));
      case "java.io.Reader" -> new StringReader(Conversions.toText(value, type));
      case "java.net.URL" -> url(Conversions.toText(value, type));
      case "java.sql.Array" -> new JdbcArray(new Object[] {value}, type, zone);
      case "java.sql.Date" -> Calendars.date((LocalDate) as.apply(DataType.DATE), null, zone);
      case "java.sql.Time" -> Calendars.time((LocalTime) as.apply(DataType.TIME), null, zone);
      case "java.sql.Timestamp", "java.util.Date" -> timestamp(value, type, null, zone);
      case "java.util.Calendar" -> {
        Calendar calendar = new GregorianCalendar();
        // As in H2, it shows the column's fields in the JVM's zone.
        calendar.setTime(timestamp(value, type, calendar, zone));
        yield calendar;
      }
      case "java.time.LocalDate" -> as.apply(DataType.DATE);
      case "java.time.LocalTime" -> as.apply(DataType.TIME);
      case "java.time.LocalDateTime" -> as.apply(DataType.TIMESTAMP);
      case "java.time.OffsetDateTime" -> as.apply(DataType.TIMESTAMP_TZ);
      case "java.time.OffsetTime" ->
          type.kind().isTimeOfDay()
              ? as.apply(DataType.TIME_TZ)
              : ((OffsetDateTime) as.apply(DataType.TIMESTAMP_TZ)).toOffsetTime();
      case "java.time.ZonedDateTime" ->
          ((OffsetDateTime) as.apply(DataType.TIMESTAMP_TZ)).toZonedDateTime();
      case "java.time.Instant" -> ((OffsetDateTime) as.apply(DataType.TIMESTAMP_TZ)).toInstant();
      case "java.time.Duration" ->
          Intervals.toJava((Interval) as.apply(DataType.interval(IntervalFields.SECOND)));
      case "java.time.Period" ->
          Intervals.toJava((Interval) as.apply(DataType.interval(IntervalFields.MONTH)));
      default ->
          throw SqlState.CONVERSION_FAILED.error(
              "A value of type " + type + " cannot be converted to " + wanted.getTypeName());
    };
  }

  static Object array(@Nullable Object[] elements, DataType type, Class<?> component, Zone zone) {
    Object array = java.lang.reflect.Array.newInstance(component, elements.length);
    for (int i = 0; i < elements.length; i++) {
      if (elements[i] == null && component.isPrimitive()) {
        throw SqlState.CONVERSION_FAILED.error(
            "An array that holds a NULL cannot be converted to " + component + "[]");
      }
      java.lang.reflect.Array.set(array, i, as(elements[i], type, component, zone));
    }
    return array;
  }

  private static ResultSet resultOf(RowValue row, DataType type, Zone zone) {
    ImmutableList<ResultColumn> columns =
        IntStream.range(0, type.fields().size())
            .mapToObj(i -> ResultColumn.of(type.labels().get(i), type.fields().get(i)))
            .collect(ImmutableList.toImmutableList());
    return JdbcResultSet.of(new Rows(columns, Collections.singletonList(row.fields())), zone);
  }

  private static Character character(String text) {
    return text.isEmpty() ? ' ' : text.charAt(0);
  }

  private static URL url(String text) {
    try {
      return URI.create(text).toURL();
    } catch (MalformedURLException | IllegalArgumentException e) {
      throw SqlState.CONVERSION_FAILED.error(Literals.excerpt(text) + " is not a URL");
    }
  }
}
