package io.dgcc.storage.type;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An SQL type.
 *
 * @param precision digits of a decimal or of an interval's first field, bits of another number,
 *     length of a string, or most elements of an array
 * @param scale digits after the point, of a number or of seconds
 * @param element the element type of an array
 * @param labels the labels of an enum, the names of a row's fields, the fields of an interval, a
 *     CHAR's {@link Padding}, or the word DECIMAL where a type was declared with it and not with
 *     NUMERIC
 * @param declaration how it was declared, if that is known; no part of its equality
 * @param fields the types of a row's fields
 */
public record DataType(
    TypeKind kind,
    int precision,
    int scale,
    @Nullable DataType element,
    ImmutableList<String> labels,
    @Nullable Declaration declaration,
    ImmutableList<DataType> fields) {
  /** The length of a string type that is declared without one. */
  public static final int MAX_LENGTH = 1_000_000_000;

  public static final DataType NULL = of(TypeKind.NULL, 1, 0);
  public static final DataType BOOLEAN = of(TypeKind.BOOLEAN, 1, 0);
  public static final DataType TINYINT = of(TypeKind.TINYINT, 8, 0);
  public static final DataType SMALLINT = of(TypeKind.SMALLINT, 16, 0);
  public static final DataType INTEGER = of(TypeKind.INTEGER, 32, 0);
  public static final DataType BIGINT = of(TypeKind.BIGINT, 64, 0);

  /** The type of a decimal whose precision and scale are not known before it is computed. */
  public static final DataType ANY_DECIMAL =
      decimal(Limits.DECIMAL_DIGITS, Limits.DECIMAL_DIGITS / 2);

  public static final DataType DECFLOAT = decfloat(Limits.DECIMAL_DIGITS);
  public static final DataType REAL = of(TypeKind.REAL, 24, 0);
  public static final DataType DOUBLE = of(TypeKind.DOUBLE, 53, 0);
  public static final DataType VARCHAR = varchar(MAX_LENGTH);
  public static final DataType CLOB = of(TypeKind.CLOB, Integer.MAX_VALUE, 0);
  public static final DataType VARBINARY = of(TypeKind.VARBINARY, MAX_LENGTH, 0);
  public static final DataType BLOB = of(TypeKind.BLOB, Integer.MAX_VALUE, 0);
  public static final DataType DATE = of(TypeKind.DATE, 10, 0);
  public static final DataType TIME = dateTime(TypeKind.TIME, 0);
  public static final DataType TIME_TZ = dateTime(TypeKind.TIME_TZ, 0);
  public static final DataType TIMESTAMP = dateTime(TypeKind.TIMESTAMP, 6);
  public static final DataType TIMESTAMP_TZ = dateTime(TypeKind.TIMESTAMP_TZ, 6);
  public static final DataType UUID = of(TypeKind.UUID, 16, 0);
  public static final DataType JSON = of(TypeKind.JSON, MAX_LENGTH, 0);

  public DataType(
      TypeKind kind,
      int precision,
      int scale,
      @Nullable DataType element,
      ImmutableList<String> labels) {
    this(kind, precision, scale, element, labels, null);
  }

  public DataType(
      TypeKind kind,
      int precision,
      int scale,
      @Nullable DataType element,
      ImmutableList<String> labels,
      @Nullable Declaration declaration) {
    this(kind, precision, scale, element, labels, declaration, ImmutableList.of());
  }

  public static DataType rowOf(List<String> names, List<DataType> fields) {
    if (fields.stream().mapToLong(DataType::parts).sum() > Limits.RESULT_COLUMNS) {
      throw SqlState.TOO_MANY_COLUMNS.error(
          "A row has more than " + Limits.RESULT_COLUMNS + " fields, with those of the rows in it");
    }
    return new DataType(
        TypeKind.ROW,
        Integer.MAX_VALUE,
        0,
        null,
        ImmutableList.copyOf(names),
        null,
        ImmutableList.copyOf(fields));
  }

  private long parts() {
    return element != null ? element.parts() : 1 + fields.stream().mapToLong(DataType::parts).sum();
  }

  /** A row whose fields are named C1, C2 and so on. */
  public static DataType rowOf(List<DataType> fields) {
    return rowOf(
        IntStream.rangeClosed(1, fields.size()).mapToObj(place -> "C" + place).toList(), fields);
  }

  public static DataType of(TypeKind kind, int precision, int scale) {
    return new DataType(kind, precision, scale, null, ImmutableList.of());
  }

  /** A NUMERIC type, with precision and scale brought within their limits. */
  public static DataType decimal(long precision, long scale) {
    return of(TypeKind.DECIMAL, digits(precision, 1), digits(scale, 0));
  }

  public static DataType decfloat(long precision) {
    return of(TypeKind.DECFLOAT, digits(precision, 1), 0);
  }

  private static int digits(long wanted, int least) {
    return (int) Math.max(least, Math.min(wanted, Limits.DECIMAL_DIGITS));
  }

  public static DataType varchar(long length) {
    return of(TypeKind.VARCHAR, (int) Math.min(length, MAX_LENGTH), 0);
  }

  /** A date or time type with so many digits after the seconds. */
  public static DataType dateTime(TypeKind kind, int scale) {
    if (kind == TypeKind.DATE) {
      return DATE;
    }
    int width =
        switch (kind) {
          case TIME -> 8;
          case TIME_TZ -> 14;
          case TIMESTAMP -> 19;
          default -> 25;
        };
    return of(kind, scale == 0 ? width : width + 1 + scale, scale);
  }

  /** The type that holds every interval of these fields. */
  public static DataType interval(IntervalFields fields) {
    return interval(fields, Interval.MOST_DIGITS, TypeNames.MAX_SECOND_DIGITS);
  }

  static DataType interval(IntervalFields fields, int precision, int scale) {
    return new DataType(
        TypeKind.INTERVAL,
        precision,
        fields.hasSeconds() ? scale : 0,
        null,
        ImmutableList.of(fields.toString()));
  }

  public static DataType arrayOf(DataType element) {
    return arrayOf(element, Limits.ARRAY_ELEMENTS);
  }

  public static DataType arrayOf(DataType element, int mostElements) {
    return new DataType(TypeKind.ARRAY, mostElements, 0, element, ImmutableList.of());
  }

  /**
   * The type of a literal or of a parameter's value. The type of an array is common to its
   * elements, which {@link Conversions#coerceElements} brings to it.
   */
  public static DataType ofValue(@Nullable Object value) {
    if (value == null) {
      return NULL;
    } else if (value instanceof Long number) {
      return number.longValue() == number.intValue() ? INTEGER : BIGINT;
    } else if (value instanceof String text) {
      return varchar(text.length());
    } else if (value instanceof BigDecimal number) {
      return decimal((long) number.precision() - Math.min(number.scale(), 0), number.scale());
    } else if (value instanceof Boolean) {
      return BOOLEAN;
    } else if (value instanceof Double) {
      return DOUBLE;
    } else if (value instanceof Float) {
      return REAL;
    } else if (value instanceof byte[] bytes) {
      return of(TypeKind.VARBINARY, bytes.length, 0);
    } else if (value instanceof LocalDate) {
      return DATE;
    } else if (value instanceof LocalTime) {
      return dateTime(TypeKind.TIME, 9);
    } else if (value instanceof LocalDateTime) {
      return dateTime(TypeKind.TIMESTAMP, 9);
    } else if (value instanceof OffsetDateTime) {
      return dateTime(TypeKind.TIMESTAMP_TZ, 9);
    } else if (value instanceof OffsetTime) {
      return dateTime(TypeKind.TIME_TZ, 9);
    } else if (value instanceof Json) {
      return JSON;
    } else if (value instanceof UUID) {
      return UUID;
    } else if (value instanceof Interval interval) {
      return interval(interval.fields());
    } else if (value instanceof RowValue row) {
      return rowOf(Arrays.stream(row.fields()).map(DataType::ofValue).toList());
    } else if (value instanceof Object[] elements) {
      DataType common = NULL;
      for (Object element : elements) {
        common = Types.common(common, ofValue(element));
      }
      return arrayOf(common, elements.length);
    }
    throw DbException.unsupported("a value of " + value.getClass());
  }

  DataType declaredAs(@Nullable Declaration written) {
    return new DataType(kind, precision, scale, element, labels, written, fields);
  }

  /** The type without what its declaration said beyond the values that it holds. */
  public DataType undeclared() {
    return declaredAs(null);
  }

  /** How a number or a large object was declared, or else could be. */
  public Declaration declared() {
    return declaration != null ? declaration : Declaration.plainest(this);
  }

  /** The element type of an array type. */
  public DataType elementType() {
    return requireNonNull(element);
  }

  /** The fields of an interval type. */
  public IntervalFields intervalFields() {
    return IntervalFields.named(labels.get(0));
  }

  /** The decimal digits that a value of this type may need. */
  public int decimalPrecision() {
    return switch (kind) {
      case TINYINT -> 3;
      case SMALLINT -> 5;
      case INTEGER -> 10;
      case BIGINT -> 19;
      case REAL -> 7;
      case DOUBLE -> 17;
      default -> precision;
    };
  }

  /** The name that JDBC's metadata reports. */
  public String typeName() {
    return switch (kind) {
      case DECIMAL -> labels.isEmpty() ? "NUMERIC" : "DECIMAL";
      case DOUBLE -> "DOUBLE PRECISION";
      case CHAR -> "CHARACTER";
      case VARCHAR -> "CHARACTER VARYING";
      case CLOB -> "CHARACTER LARGE OBJECT";
      case VARBINARY -> "BINARY VARYING";
      case BLOB -> "BINARY LARGE OBJECT";
      case TIME_TZ -> "TIME WITH TIME ZONE";
      case TIMESTAMP_TZ -> "TIMESTAMP WITH TIME ZONE";
      case ENUM ->
          labels.stream().map(Literals::quote).collect(Collectors.joining(", ", "ENUM(", ")"));
      case INTERVAL -> "INTERVAL " + labels.get(0);
      case ROW -> rowSql(field -> field.kind == TypeKind.CHAR ? field.toString() : field.toSql());
      case ARRAY ->
          (elementType().kind == TypeKind.CHAR ? elementType() : elementType().toSql()) + " ARRAY";
      default -> kind.name();
    };
  }

  /** The constant of {@link java.sql.Types} that JDBC's metadata reports. */
  public int jdbcType() {
    return switch (kind) {
      case NULL -> java.sql.Types.NULL;
      case BOOLEAN -> java.sql.Types.BOOLEAN;
      case TINYINT -> java.sql.Types.TINYINT;
      case SMALLINT -> java.sql.Types.SMALLINT;
      case INTEGER -> java.sql.Types.INTEGER;
      case BIGINT -> java.sql.Types.BIGINT;
      case DECIMAL, DECFLOAT -> labels.isEmpty() ? java.sql.Types.NUMERIC : java.sql.Types.DECIMAL;
      case REAL -> java.sql.Types.REAL;
      case DOUBLE -> java.sql.Types.DOUBLE;
      case CHAR -> java.sql.Types.CHAR;
      case VARCHAR, VARCHAR_IGNORECASE -> java.sql.Types.VARCHAR;
      case CLOB -> java.sql.Types.CLOB;
      case BINARY, UUID -> java.sql.Types.BINARY;
      case VARBINARY -> java.sql.Types.VARBINARY;
      case BLOB -> java.sql.Types.BLOB;
      case DATE -> java.sql.Types.DATE;
      case TIME -> java.sql.Types.TIME;
      case TIME_TZ -> java.sql.Types.TIME_WITH_TIMEZONE;
      case TIMESTAMP -> java.sql.Types.TIMESTAMP;
      case TIMESTAMP_TZ -> java.sql.Types.TIMESTAMP_WITH_TIMEZONE;
      case ENUM, INTERVAL, JSON, ROW -> java.sql.Types.OTHER;
      case ARRAY -> java.sql.Types.ARRAY;
    };
  }

  /** The SQL that declares this type again, with all that INFORMATION_SCHEMA shows of it. */
  public String toSql() {
    return switch (kind) {
      case DECIMAL, DECFLOAT, REAL, DOUBLE, CLOB, BLOB -> declared().toString();
      case INTERVAL -> "INTERVAL " + intervalFields().toSql(precision, scale);
      case CHAR ->
          labels.isEmpty() ? toString() : Padding.of(this).typeName() + "(" + precision + ")";
      case ARRAY -> elementType().toSql() + " ARRAY" + bound();
      case ROW -> rowSql(DataType::toSql);
      default -> toString();
    };
  }

  /** A row type as SQL, with each field's type spelled in this way. */
  public String rowSql(Function<DataType, String> spelling) {
    StringJoiner sql = new StringJoiner(", ", "ROW(", ")");
    for (int i = 0; i < fields.size(); i++) {
      sql.add('"' + labels.get(i).replace("\"", "\"\"") + "\" " + spelling.apply(fields.get(i)));
    }
    return sql.toString();
  }

  private String bound() {
    return precision == Limits.ARRAY_ELEMENTS ? "" : "[" + precision + "]";
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DataType type
        && kind == type.kind
        && precision == type.precision
        && scale == type.scale
        && Objects.equals(element, type.element)
        && labels.equals(type.labels)
        && fields.equals(type.fields);
  }

  @Override
  public int hashCode() {
    return Objects.hash(kind, precision, scale, element, labels, fields);
  }

  /** This type as messages and labels name it. */
  @Override
  public String toString() {
    String name = kind == TypeKind.ARRAY ? "" : typeName();
    return switch (kind) {
      case DECIMAL -> name + "(" + precision + (scale == 0 ? "" : ", " + scale) + ")";
      case DECFLOAT -> precision == Limits.DECIMAL_DIGITS ? name : name + "(" + precision + ")";
      case CHAR, BINARY -> name + "(" + Math.max(precision, 1) + ")";
      case VARCHAR, VARCHAR_IGNORECASE, VARBINARY, JSON ->
          precision >= MAX_LENGTH ? name : name + "(" + Math.max(precision, 1) + ")";
      case CLOB, BLOB ->
          precision == Integer.MAX_VALUE ? name : name + "(" + Math.max(precision, 1) + ")";
      case TIME -> scale == 0 ? name : name + "(" + scale + ")";
      case TIME_TZ -> scale == 0 ? name : "TIME(" + scale + ") WITH TIME ZONE";
      case TIMESTAMP -> scale == 6 ? name : name + "(" + scale + ")";
      case TIMESTAMP_TZ -> scale == 6 ? name : "TIMESTAMP(" + scale + ") WITH TIME ZONE";
      case ARRAY -> element + " ARRAY" + bound();
      case ROW -> rowSql(DataType::toString);
      default -> name;
    };
  }
}
