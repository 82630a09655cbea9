package io.dgcc.h2;

import io.dgcc.driver.error.Violation;
import io.dgcc.parser.NameCase;
import io.dgcc.session.Database;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Words a failure so that code which looks for H2's phrases, or for a constraint's name among them,
 * finds it.
 */
final class H2Messages {
  /** By SQLSTATE, what goes before dgcc's own message. */
  private static final Map<String, String> OPENINGS =
      Map.of(
          "22003", "Numeric value out of range",
          "22004", "Numeric value out of range",
          "22012", "Division by zero",
          "22018", "Data conversion error",
          "23505", "Unique index or primary key violation",
          "40001", "Deadlock detected",
          "90007", "The object is already closed",
          "90098", "The database has been closed",
          "HYT00", "Timeout trying to lock table");

  private static final Pattern TOO_LONG =
      Pattern.compile(
          "(?s)Cannot assign to (.+?): Value (.*) of length (\\d+) is too long for (.+?\\))");

  private final Catalog catalog;
  private final boolean lowerNames;

  private H2Messages(Catalog catalog, boolean lowerNames) {
    this.catalog = catalog;
    this.lowerNames = lowerNames;
  }

  /** For the failures of a connection, which may have closed or never opened. */
  static H2Messages on(@Nullable Connection connection) {
    try {
      if (connection != null) {
        return new H2Messages(
            connection.unwrap(Database.class).engine().catalog(),
            connection.getMetaData().storesLowerCaseIdentifiers());
      }
    } catch (SQLException closed) {
      // Then its failure names no constraint.
    }
    return new H2Messages(Catalog.empty(), false);
  }

  String of(SQLException failure) {
    String state = String.valueOf(failure.getSQLState());
    String message = String.valueOf(failure.getMessage());
    Violation violation = Violation.of(failure);
    String named = violation == null ? null : of(state, violation);
    Matcher tooLong = TOO_LONG.matcher(message);
    if (named != null) {
      return named;
    } else if (state.equals(SqlState.VALUE_TOO_LONG.code()) && tooLong.lookingAt()) {
      return "Value too long for column \"%s %s\": \"%s (%s)\""
          .formatted(shown(tooLong.group(1)), tooLong.group(4), tooLong.group(2), tooLong.group(3));
    }
    return OPENINGS.containsKey(state)
        ? OPENINGS.get(state) + ": " + message
        : message.replaceFirst("^Syntax error:", "Syntax error in SQL statement:");
  }

  private @Nullable String of(String state, Violation violation) {
    if (state.equals(SqlState.NULL_NOT_ALLOWED.code())) {
      return "NULL not allowed for column \"" + shown(violation.constraint()) + "\"";
    } else if (state.equals(SqlState.CHECK_VIOLATED.code())) {
      return "Check constraint violation: \"" + shown(violation.constraint()) + ": \"";
    }
    String name = violation.table();
    int dot = name.indexOf('.');
    Table table =
        catalog
            .tables()
            .get(
                new QualifiedName(
                    dot < 0 ? QualifiedName.PUBLIC : name.substring(0, dot),
                    name.substring(dot + 1)));
    if (table == null) {
      return null;
    }
    return state.equals(SqlState.DUPLICATE_KEY.code())
        ? duplicate(table.spec(), violation)
        : reference(table.spec(), violation);
  }

  private @Nullable String duplicate(TableSpec table, Violation violation) {
    String schema = shown(table.name().schema()) + ".";
    for (IndexSpec index : table.allIndexes()) {
      if (index.unique()
          && violation.constraint().equals(index.isKey() ? index.constraint() : index.name())) {
        boolean primary = index.equals(table.primaryKey());
        return "Unique index or primary key violation: \"%s%s ON %s(%s) VALUES ( %s )\""
            .formatted(
                index.isKey() ? schema + shown(violation.constraint()) + " INDEX " : "",
                schema + (primary ? "PRIMARY_KEY" : shown(index.name())),
                shown(table.name()),
                shown(
                    index.columns(),
                    primary
                        ? ""
                        : catalog.dialect().nulls().nullsFirst(false)
                            ? " NULLS FIRST"
                            : " NULLS LAST"),
                violation.values());
      }
    }
    return null;
  }

  private @Nullable String reference(TableSpec child, Violation violation) {
    for (ForeignKey key : child.foreignKeys()) {
      if (key.name().equals(violation.constraint())) {
        return "Referential integrity constraint violation: \"%s: %s FOREIGN KEY(%s) REFERENCES %s(%s) (%s)\""
            .formatted(
                shown(key.name()),
                shown(child.name()),
                shown(key.columns(), ""),
                shown(key.parent()),
                shown(key.parentColumns(), ""),
                violation.values());
      }
    }
    return null;
  }

  private String shown(List<String> columns, String suffix) {
    return columns.stream().map(column -> shown(column) + suffix).collect(Collectors.joining(", "));
  }

  private String shown(QualifiedName name) {
    return shown(name.schema()) + "." + shown(name.name());
  }

  private String shown(String name) {
    return lowerNames ? NameCase.swap(name) : name;
  }
}
