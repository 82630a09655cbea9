package io.dgcc.planner.text;

import io.dgcc.parser.ast.TypeName;
import io.dgcc.storage.schema.Dialect;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The names of types that a mode adds, or gives another meaning. */
final class ModeTypes {
  private static final String UNSIGNED = " UNSIGNED";
  private static final long MONEY_DIGITS = 19;

  private ModeTypes() {}

  /** The same type as the regular mode spells it. */
  static TypeName regular(TypeName type, Dialect.Mode mode) {
    return switch (mode) {
      case POSTGRESQL -> ofPostgres(type);
      case MYSQL -> ofMySql(type);
      default -> type;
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
