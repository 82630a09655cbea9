package io.dgcc.planner.ddl;

import static java.util.Objects.requireNonNull;

import io.dgcc.parser.TypedString;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.Function;

/**
 * The literals in a definition whose values depend on the time zone, such as a TIMESTAMP WITH TIME
 * ZONE that has no offset. They take the zone of the session that declares them.
 */
final class ZonedLiterals {
  private ZonedLiterals() {}

  /** A DDL statement, with each such literal written as the value that it has now. */
  static String fixed(String sql, DdlContext context) {
    if (context.catalog().semantics() == Semantics.V1) {
      return sql;
    }
    return rewritten(
        sql,
        true,
        string -> {
          String value = Literals.quote(valueOf(string, context.frame().zone()));
          return string.inCast() ? value : string.type() + " " + value;
        });
  }

  /** A V1 text, with each such literal as an expression that still follows its reader's zone. */
  static String unfixed(String sql, boolean statement) {
    return rewritten(
        sql,
        statement,
        string -> {
          String computed = Literals.quote(string.text()) + " || ''";
          return string.inCast()
              ? "(" + computed + ")"
              : "CAST(" + computed + " AS " + typeOf(string) + ")";
        });
  }

  private static String rewritten(
      String sql, boolean statement, Function<TypedString, String> replacement) {
    if (sql.indexOf('\'') < 0 && !sql.contains("$$")) {
      return sql;
    }
    TextEdits edits = new TextEdits(sql);
    for (TypedString string : SqlText.typedStrings(sql, statement)) {
      if (dependsOnZone(string)) {
        edits.replace(string.pos(), replacement.apply(string));
      }
    }
    return edits.result();
  }

  private static boolean dependsOnZone(TypedString string) {
    try {
      TypeKind kind = typeOf(string).kind();
      // A TIME has no date on which to take a region's offset.
      return kind.isDateTime()
          && !kind.isTimeOfDay()
          && !valueOf(string, ZoneOffset.MIN).equals(valueOf(string, ZoneOffset.MAX));
    } catch (DbException malformed) {
      // It fails, with its place, when it is planned or evaluated.
      return false;
    }
  }

  private static String valueOf(TypedString string, ZoneId zone) {
    DataType type = typeOf(string);
    return Conversions.toText(
        requireNonNull(Conversions.cast(string.text(), DataType.VARCHAR, type, zone)), type);
  }

  private static DataType typeOf(TypedString string) {
    return SqlText.literalType(string.type(), Semantics.CURRENT);
  }
}
