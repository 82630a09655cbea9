package io.dgcc.planner.system;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The listings of indexes and constraints. */
final class KeyListings {
  private KeyListings() {}

  static List<Listing> all() {
    return List.of(
        new Listing(
            "INDEXES",
            "INDEX_* TABLE_* INDEX_TYPE_NAME NULLS_DISTINCT IS_GENERATED:BOOLEAN REMARKS INDEX_CLASS",
            selection ->
                selection
                    .tables()
                    .flatMap(
                        table -> table.allIndexes().stream().map(index -> index(table, index)))),
        new Listing(
            "INDEX_COLUMNS",
            "INDEX_* TABLE_* COLUMN_NAME ORDINAL_POSITION:INT ORDERING_SPECIFICATION NULL_ORDERING IS_UNIQUE:BOOLEAN",
            selection ->
                selection
                    .tables()
                    .flatMap(
                        table ->
                            table.allIndexes().stream()
                                .flatMap(
                                    index -> indexColumns(selection.catalog(), table, index)))),
        new Listing(
            "TABLE_CONSTRAINTS",
            "CONSTRAINT_* CONSTRAINT_TYPE TABLE_* IS_DEFERRABLE INITIALLY_DEFERRED ENFORCED NULLS_DISTINCT INDEX_* REMARKS",
            selection ->
                selection.tables().flatMap(table -> constraints(selection.catalog(), table))),
        new Listing(
            "KEY_COLUMN_USAGE",
            "CONSTRAINT_* TABLE_* COLUMN_NAME ORDINAL_POSITION:INT POSITION_IN_UNIQUE_CONSTRAINT:INT",
            selection ->
                selection.tables().flatMap(table -> keyColumns(selection.catalog(), table))),
        new Listing(
            "REFERENTIAL_CONSTRAINTS",
            "CONSTRAINT_* UNIQUE_CONSTRAINT_* MATCH_OPTION UPDATE_RULE DELETE_RULE",
            selection ->
                selection
                    .tables()
                    .flatMap(
                        table ->
                            table.foreignKeys().stream()
                                .map(key -> reference(selection.catalog(), table, key)))),
        new Listing(
            "CHECK_CONSTRAINTS",
            "CONSTRAINT_* CHECK_CLAUSE",
            selection ->
                Stream.concat(
                    selection
                        .tables()
                        .flatMap(
                            table ->
                                table.checks().stream()
                                    .map(
                                        check ->
                                            of(table, check.name())
                                                .set("CHECK_CLAUSE", check.sql()))),
                    DomainListings.checks(selection))),
        new Listing(
            "CONSTRAINT_COLUMN_USAGE",
            "TABLE_* COLUMN_NAME CONSTRAINT_*",
            selection -> selection.tablesAndChildren().flatMap(KeyListings::usedColumns)));
  }

  private static Stream<IndexSpec> keys(TableSpec table) {
    return table.allIndexes().stream().filter(IndexSpec::isKey);
  }

  private static IndexSpec parentKey(Catalog catalog, ForeignKey key) {
    return requireNonNull(
        requireNonNull(catalog.tables().get(key.parent())).spec().keyOn(key.parentColumns()));
  }

  private static Facts of(TableSpec table, @Nullable String constraint) {
    return new Facts()
        .name("TABLE", table.name())
        .name("CONSTRAINT", table.name().schema(), constraint);
  }

  private static Facts index(TableSpec table, IndexSpec index) {
    boolean primary = index.equals(table.primaryKey());
    return of(table, index.constraint())
        .name("INDEX", table.name().schema(), index.name())
        .set("INDEX_TYPE_NAME", primary ? "PRIMARY KEY" : index.unique() ? "UNIQUE INDEX" : "INDEX")
        .set("NULLS_DISTINCT", index.unique() && !primary ? nulls(index) : null)
        .set("IS_GENERATED", index.constraint() != null)
        .set("IS_UNIQUE", index.unique())
        .set("REMARKS", table.remarks().get(new TableSpec.Member(false, index.name())));
  }

  private static String nulls(IndexSpec index) {
    return switch (index.nulls()) {
      case DISTINCT -> "YES";
      case ALL_DISTINCT -> "ALL";
      case NOT_DISTINCT -> "NO";
    };
  }

  private static Stream<Facts> indexColumns(Catalog catalog, TableSpec table, IndexSpec index) {
    return Facts.numbered(
        index.parts(),
        (part, position) ->
            index(table, index)
                .set("COLUMN_NAME", part.column())
                .set("ORDINAL_POSITION", position)
                .set("ORDERING_SPECIFICATION", part.descending() ? "DESC" : "ASC")
                .set(
                    "NULL_ORDERING",
                    catalog.dialect().nulls().nullsFirst(part.descending()) ? "FIRST" : "LAST"));
  }

  private static Stream<Facts> constraints(Catalog catalog, TableSpec table) {
    List<Facts> rows = new ArrayList<>();
    keys(table)
        .forEach(
            key -> {
              boolean primary = key.equals(table.primaryKey());
              rows.add(
                  constraint(
                          table,
                          requireNonNull(key.constraint()),
                          primary ? "PRIMARY KEY" : "UNIQUE")
                      .name("INDEX", table.name().schema(), key.name())
                      .set("NULLS_DISTINCT", primary ? null : nulls(key)));
            });
    table.checks().forEach(check -> rows.add(constraint(table, check.name(), "CHECK")));
    for (ForeignKey key : table.foreignKeys()) {
      IndexSpec index =
          table.allIndexes().stream()
              .filter(candidate -> candidate.startsWith(key.columns()))
              .findFirst()
              .orElseThrow();
      rows.add(
          constraint(table, key.name(), "FOREIGN KEY")
              .yesOrNo("ENFORCED", catalog.enforces(table.name(), key))
              .name("INDEX", table.name().schema(), index.name()));
    }
    return rows.stream();
  }

  private static Facts constraint(TableSpec table, String name, String type) {
    return of(table, name)
        .set("CONSTRAINT_TYPE", type)
        .yesOrNo("IS_DEFERRABLE", false)
        .yesOrNo("INITIALLY_DEFERRED", false)
        .yesOrNo("ENFORCED", true)
        .set("REMARKS", table.remarks().get(new TableSpec.Member(true, name)));
  }

  private static Stream<Facts> columns(
      TableSpec table, @Nullable String constraint, List<String> columns) {
    return Facts.numbered(
        columns,
        (column, position) ->
            of(table, constraint).set("COLUMN_NAME", column).set("ORDINAL_POSITION", position));
  }

  private static Stream<Facts> keyColumns(Catalog catalog, TableSpec table) {
    return Stream.concat(
        keys(table).flatMap(key -> columns(table, key.constraint(), key.columns())),
        table.foreignKeys().stream()
            .flatMap(
                key ->
                    Streams.zip(
                        columns(table, key.name(), key.columns()),
                        key.parentColumns().stream(),
                        (row, parentColumn) ->
                            row.set(
                                "POSITION_IN_UNIQUE_CONSTRAINT",
                                parentKey(catalog, key).columns().indexOf(parentColumn) + 1))));
  }

  private static Facts reference(Catalog catalog, TableSpec table, ForeignKey key) {
    return of(table, key.name())
        .name("UNIQUE_CONSTRAINT", key.parent().schema(), parentKey(catalog, key).constraint())
        .set("MATCH_OPTION", "NONE")
        .set("UPDATE_RULE", key.onUpdate().sql())
        .set("DELETE_RULE", key.onDelete().sql());
  }

  private static Stream<Facts> usedColumns(TableSpec table) {
    return Streams.concat(
        keys(table).flatMap(key -> columns(table, key.constraint(), key.columns())),
        table.checks().stream().flatMap(check -> columns(table, check.name(), check.columns())),
        table.foreignKeys().stream()
            .flatMap(
                key ->
                    Stream.concat(
                        columns(table, key.name(), key.parentColumns())
                            .map(row -> row.name("TABLE", key.parent())),
                        columns(table, key.name(), key.columns()))));
  }
}
