package io.dgcc.driver.metadata;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.sql.DatabaseMetaData;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists keys and indexes. */
final class Keys {
  private Keys() {}

  private static List<TableSpec> find(Catalog catalog, MetadataFilter filter) {
    return Lists.transform(filter.select(catalog.tables()), Table::spec);
  }

  private static List<TableSpec> childrenOf(
      Catalog catalog, MetadataFilter parents, MetadataFilter children) {
    if (children.namePattern() != null) {
      return find(catalog, children);
    }
    Stream<QualifiedName> names =
        find(catalog, parents).stream()
            .flatMap(parent -> Streams.stream(catalog.childrenOf(parent.name())))
            .map(child -> child.spec().name());
    return Lists.transform(catalog.tables().inOrder(names.filter(children::takes)), Table::spec);
  }

  static Listing primary(Catalog catalog, MetadataFilter filter) {
    Listing keys = new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ:s PK_NAME");
    for (TableSpec table : find(catalog, filter)) {
      IndexSpec key = table.primaryKey();
      for (int i = 0; key != null && i < key.parts().size(); i++) {
        keys.add(table.name(), key.columns().get(i), i + 1, key.constraint());
      }
    }
    return keys.sortedBy("COLUMN_NAME");
  }

  /** The primary key or, without one, a unique index whose columns are never null. */
  static Listing bestRowIdentifier(Catalog catalog, MetadataFilter filter) {
    Listing best = new Listing(ROW_COLUMNS);
    for (TableSpec table : find(catalog, filter)) {
      table.allIndexes().stream()
          .filter(IndexSpec::unique)
          .map(
              index ->
                  index.columns().stream()
                      .map(name -> table.columns().get(table.indexOf(name)))
                      .toList())
          .filter(columns -> columns.stream().noneMatch(Column::nullable))
          .findFirst()
          .orElse(List.of())
          .forEach(column -> addRowColumn(best, DatabaseMetaData.bestRowSession, column));
    }
    return best;
  }

  /** The columns that every update of their row sets. */
  static Listing versionColumns(Catalog catalog, MetadataFilter filter) {
    Listing versions = new Listing(ROW_COLUMNS);
    find(catalog, filter).stream()
        .flatMap(table -> table.columns().stream())
        .filter(column -> column.onUpdateSql() != null)
        .forEach(column -> addRowColumn(versions, null, column));
    return versions;
  }

  private static void addRowColumn(Listing listing, @Nullable Integer scope, Column column) {
    DataType type = column.type();
    listing.add(
        scope,
        column.name(),
        type.jdbcType(),
        type.typeName(),
        type.precision(),
        null,
        type.scale(),
        DatabaseMetaData.bestRowNotPseudo);
  }

  static Listing indexes(Catalog catalog, MetadataFilter filter, boolean uniqueOnly) {
    Listing indexes =
        new Listing(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE:b INDEX_QUALIFIER INDEX_NAME TYPE:s ORDINAL_POSITION:s "
                + "COLUMN_NAME ASC_OR_DESC CARDINALITY:l PAGES:l FILTER_CONDITION");
    for (TableSpec table : find(catalog, filter)) {
      int rows = requireNonNull(catalog.tables().get(table.name())).rowCount();
      for (IndexSpec index : table.allIndexes()) {
        for (int i = 0; i < index.parts().size() && (index.unique() || !uniqueOnly); i++) {
          IndexSpec.Part part = index.parts().get(i);
          indexes.add(
              table.name(),
              !index.unique(),
              InformationSchema.CATALOG_NAME,
              index.name(),
              DatabaseMetaData.tableIndexOther,
              i + 1,
              part.column(),
              part.descending() ? "D" : "A",
              index.unique() ? rows : 0,
              0,
              null);
        }
      }
    }
    return indexes.sortedBy("NON_UNIQUE", "TABLE_SCHEM", "INDEX_NAME");
  }

  static Listing foreign(Catalog catalog, MetadataFilter parents, MetadataFilter children) {
    Listing keys =
        new Listing(
            "PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME FKCOLUMN_NAME "
                + "KEY_SEQ:s UPDATE_RULE:s DELETE_RULE:s FK_NAME PK_NAME DEFERRABILITY:s");
    for (TableSpec child : childrenOf(catalog, parents, children)) {
      for (ForeignKey key : child.foreignKeys()) {
        IndexSpec parentKey =
            requireNonNull(catalog.tables().get(key.parent())).spec().keyOn(key.parentColumns());
        for (int i = 0; i < key.columns().size() && parents.takes(key.parent()); i++) {
          keys.add(
              key.parent(),
              key.parentColumns().get(i),
              child.name(),
              key.columns().get(i),
              i + 1,
              rule(key.onUpdate()),
              rule(key.onDelete()),
              key.name(),
              parentKey == null ? null : parentKey.constraint(),
              DatabaseMetaData.importedKeyNotDeferrable);
        }
      }
    }
    return keys;
  }

  private static int rule(ForeignKey.Action action) {
    return switch (action) {
      case NO_ACTION -> DatabaseMetaData.importedKeyNoAction;
      case RESTRICT -> DatabaseMetaData.importedKeyRestrict;
      case CASCADE -> DatabaseMetaData.importedKeyCascade;
      case SET_NULL -> DatabaseMetaData.importedKeySetNull;
      case SET_DEFAULT -> DatabaseMetaData.importedKeySetDefault;
    };
  }

  private static final String ROW_COLUMNS =
      "SCOPE:s COLUMN_NAME DATA_TYPE:i TYPE_NAME COLUMN_SIZE:i BUFFER_LENGTH:i DECIMAL_DIGITS:s PSEUDO_COLUMN:s";
}
