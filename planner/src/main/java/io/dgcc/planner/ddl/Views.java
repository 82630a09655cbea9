package io.dgcc.planner.ddl;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.ViewSpec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Creates and renames views. */
final class Views {
  private Views() {}

  static void create(CatalogDraft catalog, Ddl.CreateView create) {
    QualifiedName name = catalog.qualifyNew(create.name());
    ViewSpec old = catalog.catalog().views().get(name);
    if (catalog.hasRelation(name) && (old == null || !create.orReplace())) {
      if (create.ifNotExists()) {
        return;
      }
      throw exists(name);
    }
    new Dependents(catalog)
        .replace(
            old,
            order -> {
              List<ResultColumn> selected =
                  new QueryPlanner(catalog.storedScope())
                      .query(create.query().node(), false)
                      .columns();
              if (create.columns().size() > selected.size()) {
                throw SqlState.COLUMN_COUNT_MISMATCH.error(
                    "The query has "
                        + selected.size()
                        + " columns, and the view "
                        + create.columns().size());
              }
              ImmutableList<Column> columns =
                  columns(create.columns().stream().map(CatalogDraft::newName).toList(), selected);
              String comment =
                  create.comment() == null && old != null ? old.comment() : create.comment();
              catalog.put(
                  new ViewSpec(
                      name,
                      columns,
                      create.query().text(),
                      catalog.context.schema(),
                      order,
                      comment));
            });
  }

  private static ImmutableList<Column> columns(List<String> names, List<ResultColumn> selected) {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (ResultColumn column : selected) {
      int place = columns.size();
      String name = place < names.size() ? names.get(place) : columnName(column, place);
      if (columns.put(name, Column.of(name, column.type(), true)) != null) {
        throw Names.duplicateColumn(name);
      }
    }
    return ImmutableList.copyOf(columns.values());
  }

  /** The name that a query's column gives to a column of a table or a view. */
  static String columnName(ResultColumn column, int place) {
    return column.label().length() > Limits.NAME_LENGTH
        ? "_UNNAMED_" + (place + 1)
        : column.label();
  }

  static void rename(CatalogDraft catalog, Ddl.Rename rename) {
    QualifiedName old = catalog.qualify(rename.name());
    if (rename.ifExists() && !catalog.catalog().views().containsKey(old)) {
      return;
    }
    ViewSpec view = find(catalog, old);
    QualifiedName name = catalog.renamed(old, rename.newName());
    if (!name.equals(old) && catalog.hasRelation(name)) {
      throw exists(name);
    }
    Dependents dependents = new Dependents(catalog);
    dependents.drop(view);
    catalog.put(
        new ViewSpec(
            name,
            view.columns(),
            view.querySql(),
            view.querySchema(),
            view.order(),
            view.comment()));
    dependents.settle(Ddl.Behavior.RESTRICT, SqlState.HAS_DEPENDENTS);
  }

  static ViewSpec find(CatalogDraft catalog, QualifiedName name) {
    ViewSpec view = catalog.catalog().views().get(name);
    if (view == null) {
      throw CatalogDraft.notFound(SqlState.VIEW_NOT_FOUND, "View", name, catalog.catalog().views());
    }
    return view;
  }

  private static DbException exists(QualifiedName name) {
    return SqlState.VIEW_EXISTS.error("Table or view \"" + name + "\" already exists");
  }
}
