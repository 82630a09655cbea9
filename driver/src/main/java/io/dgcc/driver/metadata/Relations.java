package io.dgcc.driver.metadata;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.session.monitor.Monitor;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.sql.DatabaseMetaData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lists schemas, tables, views and their columns. */
final class Relations {
  static final List<String> TYPES =
      List.of("GLOBAL TEMPORARY", "LOCAL TEMPORARY", "SYNONYM", "SYSTEM TABLE", "TABLE", "VIEW");

  private record Relation(
      QualifiedName name, String type, List<Column> columns, @Nullable String comment) {}

  private Relations() {}

  static Listing schemas(Catalog catalog, MetadataFilter filter) {
    Listing schemas = new Listing("TABLE_SCHEM TABLE_CATALOG");
    Sets.union(catalog.schemas(), Set.of(InformationSchema.NAME, Monitor.SCHEMA)).stream()
        .filter(schema -> filter.takesSchema(schema) && !QualifiedName.isTemporary(schema))
        .forEach(schema -> schemas.add(schema, InformationSchema.CATALOG_NAME));
    return schemas.sortedBy("TABLE_SCHEM");
  }

  private static List<Relation> find(Catalog catalog, Monitor monitor, MetadataFilter filter) {
    List<Relation> found = new ArrayList<>();
    for (Table table : filter.select(catalog.tables())) {
      TableSpec spec = table.spec();
      String type =
          QualifiedName.isTemporary(spec.name().schema())
              ? "LOCAL TEMPORARY"
              : spec.temporary() ? "GLOBAL TEMPORARY" : "TABLE";
      found.add(new Relation(spec.name(), type, spec.columns(), spec.comment()));
    }
    for (ViewSpec view : filter.select(catalog.views())) {
      found.add(new Relation(view.name(), "VIEW", view.columns(), view.comment()));
    }
    for (QualifiedName synonym : catalog.synonyms().keySet()) {
      Table table = catalog.tables().get(catalog.behind(synonym));
      found.add(
          new Relation(
              synonym, "SYNONYM", table == null ? List.of() : table.spec().columns(), null));
    }
    if (filter.takesSchema(InformationSchema.NAME)) {
      for (String simple : InformationSchema.tableNames()) {
        QualifiedName name = new QualifiedName(InformationSchema.NAME, simple);
        found.add(
            new Relation(
                name,
                "SYSTEM TABLE",
                requireNonNull(InformationSchema.table(catalog, name)).columns(),
                null));
      }
    }
    // A search of every schema for a user's LOG or TRANSACTIONS must not find these too.
    if (filter.takesSchema(Monitor.SCHEMA) && !filter.takesSchema(QualifiedName.PUBLIC)) {
      for (String simple : Monitor.TABLES) {
        QualifiedName name = new QualifiedName(Monitor.SCHEMA, simple);
        found.add(
            new Relation(
                name, "SYSTEM TABLE", requireNonNull(monitor.table(name)).columns(), null));
      }
    }
    found.removeIf(relation -> !filter.takes(relation.name));
    return found;
  }

  static Listing tables(
      Catalog catalog, Monitor monitor, MetadataFilter filter, String @Nullable [] types) {
    Listing tables =
        new Listing(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME "
                + "SELF_REFERENCING_COL_NAME REF_GENERATION");
    List<String> wanted = types == null ? TYPES : Arrays.asList(types);
    for (Relation relation : find(catalog, monitor, filter)) {
      // Tools that know H2 ask for its word.
      if (wanted.contains(relation.type)
          || (relation.type.equals("TABLE") && wanted.contains("BASE TABLE"))) {
        tables.add(relation.name, relation.type, relation.comment, null, null, null, null, null);
      }
    }
    return tables.sortedBy("TABLE_TYPE", "TABLE_SCHEM", "TABLE_NAME");
  }

  static Listing columns(
      Catalog catalog, Monitor monitor, MetadataFilter filter, Predicate<String> names) {
    Listing columns =
        new Listing(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:i TYPE_NAME COLUMN_SIZE:i BUFFER_LENGTH:i "
                + "DECIMAL_DIGITS:i NUM_PREC_RADIX:i NULLABLE:i REMARKS COLUMN_DEF SQL_DATA_TYPE:i SQL_DATETIME_SUB:i "
                + "CHAR_OCTET_LENGTH:i ORDINAL_POSITION:i IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE "
                + "SOURCE_DATA_TYPE:s IS_AUTOINCREMENT IS_GENERATEDCOLUMN");
    for (Relation relation : find(catalog, monitor, filter)) {
      List<Column> visible = relation.columns.stream().filter(Column::visible).toList();
      for (int i = 0; i < visible.size(); i++) {
        Column column = visible.get(i);
        DataType type = column.type();
        if (names.test(column.name())) {
          columns.add(
              relation.name,
              column.name(),
              type.jdbcType(),
              type.typeName(),
              type.precision(),
              null,
              type.scale(),
              TypeFacts.radix(type),
              column.nullable() ? DatabaseMetaData.columnNullable : DatabaseMetaData.columnNoNulls,
              column.comment(),
              column.defaultSql(),
              null,
              null,
              TypeFacts.octetLength(type),
              i + 1,
              yesOrNo(column.nullable()),
              null,
              null,
              null,
              null,
              yesOrNo(column.identity() != null),
              yesOrNo(column.computedSql() != null));
        }
      }
    }
    return columns.sortedBy("TABLE_SCHEM", "TABLE_NAME");
  }

  private static String yesOrNo(boolean yes) {
    return yes ? "YES" : "NO";
  }
}
