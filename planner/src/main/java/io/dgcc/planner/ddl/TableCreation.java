package io.dgcc.planner.ddl;

import io.dgcc.engine.query.Query;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** CREATE TABLE. */
final class TableCreation {
  private TableCreation() {}

  static void apply(CatalogDraft catalog, Ddl.CreateTable create) {
    TableDraft table = new TableDraft(nameOf(catalog, create));
    table.temporary = create.temporary() != null;
    if (catalog.hasRelation(table.name)) {
      if (create.ifNotExists()) {
        return;
      }
      throw exists(table.name);
    }
    if (!catalog.catalog().schemas().contains(table.name.schema())) {
      catalog.edit().addSchema(table.name.schema());
    }
    table.comment = create.comment();
    Scope scope = catalog.scope();
    Query query =
        create.query() == null ? null : new QueryPlanner(scope).query(create.query(), false);
    addColumns(catalog, table, create.columns(), query == null ? null : query.columns());
    new Constraints(catalog, table).add(create.constraints());
    if (query != null && create.withData()) {
      TableStore.fill(catalog, table, query, scope);
    } else {
      TableStore.save(catalog, table);
    }
  }

  /** As in H2, a local temporary table and another cannot hide one another. */
  private static QualifiedName nameOf(CatalogDraft catalog, Ddl.CreateTable create) {
    Standpoint from = catalog.context.standpoint();
    QualifiedName written = Names.qualify(create.name(), catalog.catalog(), from.schema());
    String own = from.temporarySchema();
    QualifiedName local =
        own == null ? written : new QualifiedName(own, CatalogDraft.newName(create.name()));
    if (catalog.hasRelation(written) || catalog.hasRelation(local)) {
      return catalog.hasRelation(written) ? written : local;
    } else if (create.temporary() != null
        && (create.temporary().local() || QualifiedName.isTemporary(written.schema()))) {
      return catalog.permitted(local);
    }
    return catalog.qualifyNew(create.name());
  }

  private static void addColumns(
      CatalogDraft catalog,
      TableDraft table,
      List<ColumnDefinition> definitions,
      @Nullable List<ResultColumn> selected) {
    if (selected != null && definitions.isEmpty()) {
      for (ResultColumn column : selected) {
        table.add(
            table.entries.size(),
            Column.of(
                Views.columnName(column, table.entries.size()),
                ColumnDefinitions.storable(column.type()),
                true));
      }
      return;
    }
    long visible = definitions.stream().filter(ColumnDefinition::visible).count();
    if (selected != null && selected.size() != visible) {
      throw SqlState.COLUMN_COUNT_MISMATCH.error(
          "The query has " + selected.size() + " columns, and the table " + visible);
    }
    Iterator<ResultColumn> given =
        selected == null ? Collections.emptyIterator() : selected.iterator();
    for (ColumnDefinition definition : definitions) {
      DataType inferred = definition.visible() && given.hasNext() ? given.next().type() : null;
      table.add(
          table.entries.size(), ColumnDefinitions.column(catalog, table, definition, inferred));
    }
  }

  static DbException exists(QualifiedName name) {
    return SqlState.TABLE_EXISTS.error("Table or view \"" + name + "\" already exists");
  }
}
