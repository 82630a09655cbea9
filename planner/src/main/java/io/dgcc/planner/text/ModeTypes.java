package io.dgcc.planner.text;

import io.dgcc.parser.ast.TypeName;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Padding;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.TypeNames;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The names of types that a mode adds, or gives another meaning. */
final class ModeTypes {
  private static final String UNSIGNED = " UNSIGNED";
  private static final String CASE_SENSITIVE = "VARCHAR_CASESENSITIVE";
  private static final long MONEY_DIGITS = 19;

  private ModeTypes() {}

  /** The same type as the regular mode spells it. */
  static TypeName regular(TypeName type, Dialect dialect) {
    String name = type.name();
    if (!type.fields().isEmpty()) {
      List<TypeName.Field> fields =
          type.fields().stream()
              .map(field -> new TypeName.Field(field.name(), regular(field.type(), dialect)))
              .toList();
      return new TypeName(
          type.pos(), null, name, null, null, List.of(), type.arrayLengths(), fields);
    } else if (TypeNames.names(name, TypeKind.CHAR) && !name.startsWith("CHAR_")) {
      return as(type, padding(dialect).typeName(), type.precision(), type.scale());
    } else if (dialect.ignoreCase()
        && TypeNames.names(name, TypeKind.VARCHAR)
        && !name.equals(CASE_SENSITIVE)) {
      return as(type, "VARCHAR_IGNORECASE", type.precision(), type.scale());
    }
    return switch (dialect.mode()) {
      case POSTGRESQL -> ofPostgres(type);
      case MYSQL -> ofMySql(type);
      default -> type;
    };
  }

  /** The SQL that a dialect reads as this type. */
  static String declaration(DataType type, Dialect dialect) {
    String sql = type.toSql();
    if (type.kind() == TypeKind.ROW) {
      return type.rowSql(field -> declaration(field, dialect));
    } else if (type.kind() == TypeKind.ARRAY) {
      return declaration(type.elementType(), dialect)
          + sql.substring(type.elementType().toSql().length());
    }
    Padding padding = padding(dialect);
    if (padding != Padding.REGULAR) {
      sql =
          sql.replaceFirst("^CHARACTER\\(", Padding.REGULAR.typeName() + "(")
              .replaceFirst("^" + padding.typeName(), "CHARACTER");
    }
    if (dialect.mode() == Dialect.Mode.POSTGRESQL) {
      sql = sql.replaceFirst("^(NUMERIC|DECIMAL)(?!\\()", "$1(" + Limits.DECIMAL_DIGITS + ")");
    }
    return dialect.ignoreCase() ? sql.replaceFirst("^CHARACTER VARYING", CASE_SENSITIVE) : sql;
  }

  private static Padding padding(Dialect dialect) {
    return switch (dialect.mode()) {
      case POSTGRESQL -> Padding.POSTGRESQL;
      case MYSQL -> Padding.MYSQL;
      default -> Padding.REGULAR;
    };
  }

  private static TypeName ofPostgres(TypeName type) {
    if (type.precision() != null) {
      return type;
    }
    return switch (type.name()) {
      case "NUMERIC", "DECIMAL", "DEC" -> as(type, "DECFLOAT", null, null);
      case "MONEY" -> as(type, "NUMERIC", MONEY_DIGITS, 2);
      case "OID" -> as(type, "INTEGER", null, null);
      default -> type;
    };
  }

  /** As in H2, UNSIGNED and a number's width on the screen mean nothing. */
  private static TypeName ofMySql(TypeName type) {
    String name = type.name().replace(UNSIGNED, "");
    return switch (name) {
      case "BIT",
          "BOOL",
          "BOOLEAN",
          "TINYINT",
          "SMALLINT",
          "MEDIUMINT",
          "INT",
          "INTEGER",
          "BIGINT",
          "INT2",
          "INT4",
          "INT8",
          "SIGNED",
          "LONG",
          "REAL",
          "DOUBLE",
          "DOUBLE PRECISION" ->
          as(type, name, null, null);
      case "FLOAT" -> as(type, name, type.scale() == null ? type.precision() : null, null);
      case "NUMERIC", "DECIMAL", "DEC" -> as(type, name, type.precision(), type.scale());
      case "YEAR" -> as(type, "SMALLINT", null, null);
      case "DATETIME" ->
          as(type, "TIMESTAMP", Objects.requireNonNullElse(type.precision(), 0L), type.scale());
      default -> type;
    };
  }

  private static TypeName as(
      TypeName type, String name, @Nullable Long precision, @Nullable Integer scale) {
    return new TypeName(
        type.pos(), type.schema(), name, precision, scale, type.enumLabels(), type.arrayLengths());
  }
}
