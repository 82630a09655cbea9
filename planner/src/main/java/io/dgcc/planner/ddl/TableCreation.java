package io.dgcc.planner.ddl;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.write.Reference;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** CREATE TABLE, and TRUNCATE, which creates a table afresh. */
final class TableCreation {
  private TableCreation() {}

  static void apply(CatalogDraft catalog, Ddl.CreateTable create) {
    TableDraft table = new TableDraft(catalog.qualifyNew(create.name()));
    if (catalog.hasRelation(table.name)) {
      if (create.ifNotExists()) {
        return;
      }
      throw exists(table.name);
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
    } else if (selected != null && selected.size() != definitions.size()) {
      throw SqlState.COLUMN_COUNT_MISMATCH.error(
          "The query has " + selected.size() + " columns, and the table " + definitions.size());
    } else if (definitions.isEmpty()) {
      throw DbException.unsupported("A table with no columns");
    }
    for (ColumnDefinition definition : definitions) {
      int place = table.entries.size();
      table.add(
          place,
          ColumnDefinitions.column(
              catalog, table, definition, selected == null ? null : selected.get(place).type()));
    }
  }

  static DbException exists(QualifiedName name) {
    return SqlState.TABLE_EXISTS.error("Table or view \"" + name + "\" already exists");
  }

  static void truncate(CatalogDraft catalog, Ddl.Truncate truncate) {
    QualifiedName name = catalog.qualify(truncate.table());
    if (catalog.catalog().views().containsKey(name)) {
      throw SqlState.CANNOT_TRUNCATE.error("Cannot truncate " + name + ", which is a view");
    }
    Table old = catalog.table(truncate.table());
    // As in H2, the child's own setting does not count.
    List<Reference> references =
        catalog.catalog().dialect().referentialIntegrity()
                && !catalog.catalog().unenforced().contains(name)
            ? Reference.to(catalog.catalog(), name)
            : List.of();
    if (!references.isEmpty()) {
      throw SqlState.CANNOT_TRUNCATE.error(
          "Cannot truncate "
              + name
              + ", to which foreign key \""
              + references.get(0).key().name()
              + "\" refers; use DELETE");
    }
    catalog.hold(old);
    TableDraft table = new TableDraft(old);
    for (int place = 0; truncate.restartIdentity() && place < table.entries.size(); place++) {
      Column.Identity identity = table.column(place).identity();
      if (identity != null) {
        table.set(
            place,
            ColumnDefinitions.withIdentity(
                table.column(place), identity.always(), Counters.RESTART));
      }
    }
    catalog.put(catalog.context.createTable(table.toSpec()));
    catalog.context.frame().values[Frame.ROW_COUNT] = (long) old.rowCount();
  }
}
