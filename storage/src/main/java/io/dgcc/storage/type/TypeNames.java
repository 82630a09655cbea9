package io.dgcc.storage.type;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The names under which schemas declare types. */
public final class TypeNames {
  static final int MAX_SECOND_DIGITS = 9;

  private TypeNames() {}

  /**
   * The type of a declaration.
   *
   * @param upperName the name, with single spaces between its words
   * @param precision the first number in parentheses, if any
   * @param scale the second number, if any
   */
  public static DataType resolve(
      String upperName,
      @Nullable Long precision,
      @Nullable Integer scale,
      List<String> enumLabels) {
    Integer size = precision == null ? null : Ints.saturatedCast(precision);
    if (upperName.startsWith("INTERVAL ")) {
      return DataType.interval(
          IntervalFields.named(upperName.substring("INTERVAL ".length())),
          Ints.constrainToRange(
              Objects.requireNonNullElse(size, Interval.DEFAULT_DIGITS), 1, Interval.MOST_DIGITS),
          Ints.constrainToRange(
              Objects.requireNonNullElse(scale, Interval.DEFAULT_SCALE), 0, MAX_SECOND_DIGITS));
    }
    DataType type = named(upperName, size, scale, enumLabels);
    return precision == null && !upperName.equals("FLOAT")
        ? type
        : switch (type.kind()) {
          case REAL, DOUBLE -> type.declaredAs(new Declaration(upperName, precision, null));
          case DECIMAL, DECFLOAT, CLOB, BLOB ->
              type.declaredAs(new Declaration(type.typeName(), precision, scale));
          default -> type;
        };
  }

  private static DataType named(
      String upperName,
      @Nullable Integer precision,
      @Nullable Integer scale,
      List<String> enumLabels) {
    TypeKind kind = kindOf(upperName);
    if (kind == null) {
      throw unknown(upperName);
    } else if (scale != null && upperName.equals("TIMESTAMP")) {
      // An old spelling, in which the first number is the width of the text.
      return resolve(upperName, Long.valueOf(scale), null, enumLabels);
    } else if (scale != null && kind != TypeKind.DECIMAL) {
      throw SqlState.SYNTAX_ERROR.error("Type " + upperName + " takes no scale");
    }
    return switch (kind) {
      case DECIMAL -> decimal(upperName, precision, scale);
      case DECFLOAT ->
          DataType.decfloat(
              size(upperName, precision, Limits.DECIMAL_DIGITS, Limits.DECIMAL_DIGITS));
      case DOUBLE ->
          upperName.equals("FLOAT")
              ? (size(upperName, precision, 53, 53) <= 24 ? DataType.REAL : DataType.DOUBLE)
              : plain(DataType.DOUBLE, precision);
      case CHAR ->
          (upperName.startsWith("CHAR_")
                  ? Padding.valueOf(upperName.substring("CHAR_".length()))
                  : Padding.REGULAR)
              .type(size(upperName, precision, 1, DataType.MAX_LENGTH));
      case BINARY -> DataType.of(kind, size(upperName, precision, 1, DataType.MAX_LENGTH), 0);
      case VARCHAR, VARCHAR_IGNORECASE, VARBINARY, JSON ->
          DataType.of(
              kind, size(upperName, precision, DataType.MAX_LENGTH, DataType.MAX_LENGTH), 0);
      case CLOB, BLOB ->
          DataType.of(kind, size(upperName, precision, Integer.MAX_VALUE, Integer.MAX_VALUE), 0);
      case TIME, TIME_TZ ->
          DataType.dateTime(kind, scale(upperName, precision, 0, MAX_SECOND_DIGITS));
      case TIMESTAMP, TIMESTAMP_TZ ->
          DataType.dateTime(
              kind,
              scale(
                  upperName,
                  precision,
                  upperName.equals("SMALLDATETIME") ? 0 : 6,
                  MAX_SECOND_DIGITS));
      case ENUM -> enumeration(enumLabels);
      case BOOLEAN -> plain(DataType.BOOLEAN, precision);
      case TINYINT -> plain(DataType.TINYINT, precision);
      case SMALLINT -> plain(DataType.SMALLINT, precision);
      case INTEGER -> plain(DataType.INTEGER, precision);
      case BIGINT -> plain(DataType.BIGINT, precision);
      case REAL -> plain(DataType.REAL, precision);
      case DATE -> plain(DataType.DATE, precision);
      case UUID -> plain(DataType.UUID, precision);
      case NULL, INTERVAL, ARRAY, ROW -> plain(DataType.NULL, precision);
    };
  }

  /** Whether a name is one of those of this kind. */
  public static boolean names(String upperName, TypeKind kind) {
    return kindOf(upperName) == kind;
  }

  private static @Nullable TypeKind kindOf(String name) {
    return switch (name) {
      case "NULL" -> TypeKind.NULL;
      case "BOOLEAN", "BOOL", "BIT" -> TypeKind.BOOLEAN;
      case "TINYINT" -> TypeKind.TINYINT;
      case "SMALLINT", "INT2" -> TypeKind.SMALLINT;
      case "INTEGER", "INT", "INT4", "MEDIUMINT", "SIGNED" -> TypeKind.INTEGER;
      case "BIGINT", "INT8", "LONG" -> TypeKind.BIGINT;
      case "NUMERIC", "DECIMAL", "DEC", "NUMBER" -> TypeKind.DECIMAL;
      case "DECFLOAT" -> TypeKind.DECFLOAT;
      case "REAL", "FLOAT4" -> TypeKind.REAL;
      case "DOUBLE", "DOUBLE PRECISION", "FLOAT", "FLOAT8" -> TypeKind.DOUBLE;
      case "CHAR",
          "CHARACTER",
          "NCHAR",
          "NATIONAL CHAR",
          "NATIONAL CHARACTER",
          "CHAR_REGULAR",
          "CHAR_POSTGRESQL",
          "CHAR_MYSQL" ->
          TypeKind.CHAR;
      case "VARCHAR",
          "CHARACTER VARYING",
          "CHAR VARYING",
          "NCHAR VARYING",
          "NATIONAL CHAR VARYING",
          "NATIONAL CHARACTER VARYING",
          "VARCHAR2",
          "TID",
          "NVARCHAR",
          "NVARCHAR2",
          "VARCHAR_CASESENSITIVE",
          "LONGVARCHAR",
          "LONGNVARCHAR",
          "TEXT",
          "TINYTEXT",
          "MEDIUMTEXT",
          "LONGTEXT",
          "NTEXT" ->
          TypeKind.VARCHAR;
      case "VARCHAR_IGNORECASE" -> TypeKind.VARCHAR_IGNORECASE;
      case "CLOB",
          "NCLOB",
          "CHARACTER LARGE OBJECT",
          "CHAR LARGE OBJECT",
          "NCHAR LARGE OBJECT",
          "NATIONAL CHARACTER LARGE OBJECT" ->
          TypeKind.CLOB;
      case "BINARY" -> TypeKind.BINARY;
      case "VARBINARY", "BINARY VARYING", "LONGVARBINARY", "RAW", "LONG RAW", "BYTEA" ->
          TypeKind.VARBINARY;
      case "BLOB", "BINARY LARGE OBJECT", "TINYBLOB", "MEDIUMBLOB", "LONGBLOB", "IMAGE" ->
          TypeKind.BLOB;
      case "DATE" -> TypeKind.DATE;
      case "TIME", "TIME WITHOUT TIME ZONE" -> TypeKind.TIME;
      case "TIMESTAMP", "TIMESTAMP WITHOUT TIME ZONE", "DATETIME", "DATETIME2", "SMALLDATETIME" ->
          TypeKind.TIMESTAMP;
      case "TIME WITH TIME ZONE", "TIMETZ" -> TypeKind.TIME_TZ;
      case "JSON", "JSONB" -> TypeKind.JSON;
      case "TIMESTAMP WITH TIME ZONE", "TIMESTAMPTZ" -> TypeKind.TIMESTAMP_TZ;
      case "UUID" -> TypeKind.UUID;
      case "ENUM" -> TypeKind.ENUM;
      default -> null;
    };
  }

  private static DbException unknown(String name) {
    return Set.of("GEOMETRY", "JAVA_OBJECT", "OTHER", "OBJECT", "BIT VARYING").contains(name)
        ? DbException.unsupported("Type " + name)
        : SqlState.UNKNOWN_TYPE.error("Unknown type " + name);
  }

  private static DataType plain(DataType type, @Nullable Integer precision) {
    if (precision != null) {
      throw SqlState.SYNTAX_ERROR.error("Type " + type + " takes no precision");
    }
    return type;
  }

  private static DataType decimal(
      String name, @Nullable Integer precision, @Nullable Integer scale) {
    if (name.equals("NUMBER") && precision == null) {
      return DataType.decfloat(40);
    }
    return new DataType(
        TypeKind.DECIMAL,
        size(name, precision, Limits.DECIMAL_DIGITS, Limits.DECIMAL_DIGITS),
        scale(name, scale, 0, Limits.DECIMAL_DIGITS),
        null,
        name.startsWith("DEC") ? ImmutableList.of("DECIMAL") : ImmutableList.of());
  }

  private static int size(String name, @Nullable Integer given, int absent, int most) {
    if (given == null) {
      return absent;
    } else if (given < 1 || given > most) {
      throw (given < (name.equals("FLOAT") ? 0 : 1)
              ? SqlState.INVALID_VALUE
              : SqlState.INVALID_PRECISION)
          .error("The precision of " + name + " must be from 1 to " + most + ", not " + given);
    }
    return given;
  }

  private static int scale(String name, @Nullable Integer given, int absent, int most) {
    if (given == null) {
      return absent;
    } else if (given < 0 || given > most) {
      throw SqlState.INVALID_SCALE.error(
          "The scale of " + name + " must be from 0 to " + most + ", not " + given);
    }
    return given;
  }

  private static DataType enumeration(List<String> labels) {
    if (labels.isEmpty()) {
      throw SqlState.EMPTY_ENUM_LABEL.error("An ENUM needs at least one label");
    }
    Set<String> seen = new HashSet<>();
    int longest = 0;
    for (String label : labels) {
      if (label.trim().isEmpty()) {
        throw SqlState.EMPTY_ENUM_LABEL.error("An ENUM label must not be blank");
      } else if (!seen.add(CaseFolding.upper(label.trim()))) {
        throw SqlState.DUPLICATE_ENUM_LABEL.error(
            "ENUM label " + Literals.quote(label) + " is given twice");
      }
      longest = Math.max(longest, label.length());
    }
    return new DataType(TypeKind.ENUM, longest, 0, null, ImmutableList.copyOf(labels));
  }
}
