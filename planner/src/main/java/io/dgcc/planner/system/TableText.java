package io.dgcc.planner.system;

import static java.util.Objects.requireNonNull;

import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** A table's description as SQL, with every name quoted and every constraint named. */
final class TableText {
  private TableText() {}

  /** CREATE TABLE with the keys and checks. */
  static String create(TableSpec table, Catalog catalog) {
    StringJoiner items =
        new StringJoiner(
            ",\n  ",
            (table.temporary() ? "CREATE GLOBAL TEMPORARY TABLE " : "CREATE TABLE ")
                + table.name().toSql()
                + " (\n  ",
            "\n)");
    table.columns().forEach(column -> items.add(column(column, catalog)));
    for (IndexSpec index : table.allIndexes()) {
      if (index.isKey()) {
        items.add(
            constraint(requireNonNull(index.constraint()))
                + (index.equals(table.primaryKey()) ? "PRIMARY KEY" : unique(index))
                + parts(index));
      }
    }
    table.checks().stream()
        .takeWhile(check -> !check.unchecked())
        .forEach(check -> items.add(check(check)));
    return items.toString();
  }

  /** The checks that must wait for the rows, and those after them, since their order shows. */
  static List<String> laterChecks(TableSpec table) {
    return table.checks().stream()
        .dropWhile(check -> !check.unchecked())
        .map(check -> "ALTER TABLE " + table.name().toSql() + " ADD " + check(check))
        .toList();
  }

  private static String check(TableSpec.Check check) {
    return constraint(check.name())
        + "CHECK ("
        + check.sql()
        + (check.unchecked() ? ") NOCHECK" : ")");
  }

  static List<String> indexes(TableSpec table) {
    return table.indexes().stream()
        .filter(index -> index.constraint() == null)
        .map(
            index ->
                "CREATE %sINDEX %s ON %s%s"
                    .formatted(
                        index.unique() ? unique(index) + " " : "",
                        QualifiedName.quote(index.name()),
                        table.name().toSql(),
                        parts(index)))
        .toList();
  }

  /** Rows that were written while a key was turned off may break it, so none is checked. */
  static List<String> foreignKeys(TableSpec table) {
    return table.foreignKeys().stream()
        .map(
            key ->
                "ALTER TABLE %s ADD %sFOREIGN KEY%s REFERENCES %s%s ON DELETE %s ON UPDATE %s NOCHECK"
                    .formatted(
                        table.name().toSql(),
                        constraint(key.name()),
                        list(key.columns()),
                        key.parent().toSql(),
                        list(key.parentColumns()),
                        key.onDelete().sql(),
                        key.onUpdate().sql()))
        .toList();
  }

  static String options(Sequence.Options options) {
    return "START WITH %s INCREMENT BY %s MINVALUE %s MAXVALUE %s%s%s"
        .formatted(
            options.start(),
            options.increment(),
            options.minimum(),
            options.maximum(),
            options.cycle() ? " CYCLE" : "",
            options.cache() == Sequence.Options.DEFAULT_CACHE ? "" : " CACHE " + options.cache());
  }

  static String list(List<String> names) {
    return names.stream().map(QualifiedName::quote).collect(Collectors.joining(", ", " (", ")"));
  }

  private static String unique(IndexSpec index) {
    return index.nulls() == IndexSpec.Nulls.DISTINCT
        ? "UNIQUE"
        : "UNIQUE NULLS " + index.nulls().name().replace('_', ' ');
  }

  /**
   * The DEFAULT ON NULL that must wait for the rows, since they may hold older NULLs; and what
   * takes back the one that some modes give every identity column.
   */
  static List<String> defaultsOnNull(TableSpec table, Catalog catalog) {
    boolean implied = catalog.dialect().mode().hasLooseIdentities();
    return table.columns().stream()
        .filter(
            column ->
                column.defaultOnNull() ? column.nullable() : implied && column.identity() != null)
        .map(
            column ->
                "ALTER TABLE %s ALTER COLUMN %s %s DEFAULT ON NULL"
                    .formatted(
                        table.name().toSql(),
                        QualifiedName.quote(column.name()),
                        column.defaultOnNull() ? "SET" : "DROP"))
        .toList();
  }

  static String type(Column column, Catalog catalog) {
    return column.domain() != null
        ? column.domain().name().toSql()
        : SqlText.declaration(column.type(), catalog);
  }

  private static String column(Column column, Catalog catalog) {
    StringJoiner text =
        new StringJoiner(" ").add(QualifiedName.quote(column.name())).add(type(column, catalog));
    if (!column.visible()) {
      text.add("INVISIBLE");
    }
    Column.Identity identity = column.identity();
    if (identity != null) {
      text.add(
          "GENERATED "
              + (identity.always() ? "ALWAYS" : "BY DEFAULT")
              + " AS IDENTITY ("
              + options(identity.counter().options())
              + (identity.followsInserts() ? ") FOLLOW INSERTS" : ")"));
    }
    if (column.computedSql() != null) {
      text.add("GENERATED ALWAYS AS (" + column.computedSql() + ")");
    }
    if (column.defaultSql() != null) {
      text.add("DEFAULT " + column.defaultSql());
    }
    if (column.onUpdateSql() != null) {
      text.add("ON UPDATE " + column.onUpdateSql());
    }
    if (column.defaultOnNull() && !column.nullable()) {
      text.add("DEFAULT ON NULL");
    }
    return column.nullable() ? text.toString() : text + " NOT NULL";
  }

  private static String constraint(String name) {
    return "CONSTRAINT " + QualifiedName.quote(name) + " ";
  }

  private static String parts(IndexSpec index) {
    return index.parts().stream()
        .map(part -> QualifiedName.quote(part.column()) + (part.descending() ? " DESC" : ""))
        .collect(Collectors.joining(", ", " (", ")"));
  }
}
