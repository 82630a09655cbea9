package io.dgcc.planner.ddl;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.routine.ProgramScope;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlNode;

/** Creates and renames views. */
final class Views {
  /** The faults that a later statement may mend, and that FORCE therefore puts up with. */
  private static final ImmutableSet<SqlState> MISSING =
      ImmutableSet.of(
          SqlState.TABLE_NOT_FOUND,
          SqlState.VIEW_INVALID,
          SqlState.COLUMN_NOT_FOUND,
          SqlState.ROUTINE_NOT_FOUND,
          SqlState.SEQUENCE_NOT_FOUND,
          SqlState.SCHEMA_NOT_FOUND);

  private Views() {}

  static void create(CatalogDraft catalog, Ddl.CreateView create) {
    QualifiedName name = catalog.qualifyNew(create.name());
    ViewSpec old = catalog.catalog().views().get(name);
    boolean replaces =
        create.orReplace() && (old != null || catalog.catalog().invalidViews().containsKey(name));
    if (catalog.hasRelation(name) && !replaces) {
      if (create.ifNotExists()) {
        return;
      }
      throw exists(name);
    }
    ViewSpec written =
        new ViewSpec(
            name,
            create.columns().stream()
                .map(column -> Column.of(CatalogDraft.newName(column), DataType.NULL, true))
                .collect(toImmutableList()),
            create.query().text(),
            catalog.context.schema(),
            0,
            create.comment() == null && old != null ? old.comment() : create.comment());
    catalog.edit().invalidViews.remove(name);
    try {
      new Dependents(catalog)
          .replace(
              old, order -> catalog.put(planned(catalog, written, create.query().node(), order)));
    } catch (DbException failure) {
      // Nobody's privileges are checked when it becomes valid, so only an administrator may force
      // it.
      if (!create.force()
          || old != null
          || !catalog.context.standpoint().isAdmin(catalog.catalog())
          || MISSING.stream().noneMatch(failure::is)) {
        throw failure;
      }
      catalog.edit().invalidViews.put(name, written);
    }
  }

  private static ViewSpec planned(CatalogDraft catalog, ViewSpec view, SqlNode query, int order) {
    String sql =
        SearchedNames.qualified(
            catalog,
            view.querySql(),
            view.querySchema(),
            (from, meanings) ->
                new QueryPlanner(
                        new ProgramScope(
                            catalog.context.routines(catalog.catalog()), from, meanings))
                    .query(SqlText.query(view.querySql()), false));
    return sql.equals(view.querySql())
        ? planned(catalog.storedScope(), view, query, order)
        : planned(catalog.storedScope(), view.with(sql, order), SqlText.query(sql), order);
  }

  private static ViewSpec planned(Scope scope, ViewSpec view, SqlNode query, int order) {
    List<ResultColumn> selected = new QueryPlanner(scope).query(query, false).columns();
    if (view.columns().size() > selected.size()) {
      throw SqlState.COLUMN_COUNT_MISMATCH.error(
          "The query has " + selected.size() + " columns, and the view " + view.columns().size());
    }
    return new ViewSpec(
        view.name(),
        columns(Lists.transform(view.columns(), Column::name), selected),
        view.querySql(),
        view.querySchema(),
        order,
        view.comment());
  }

  /** Makes valid the forced views that the statement has given what they waited for. */
  static void retryInvalid(CatalogDraft catalog) {
    Catalog seen = catalog.context.catalog();
    while (!seen.equals(catalog.catalog())) {
      List<ViewSpec> affected = catalog.catalog().invalidViewsAffectedSince(seen);
      seen = catalog.catalog();
      for (ViewSpec view : affected) {
        try {
          validate(catalog, view);
        } catch (DbException stillInvalid) {
          // ALTER VIEW .. RECOMPILE says why.
        }
      }
    }
  }

  private static void validate(CatalogDraft catalog, ViewSpec view) {
    catalog.put(
        planned(
            catalog.context.scope(catalog.catalog(), Standpoint.of(view.querySchema())),
            view,
            SqlText.query(view.querySql()),
            catalog.catalog().lastOrder() + 1));
    catalog.edit().invalidViews.remove(view.name());
  }

  /** A valid view is always up to date. */
  static void recompile(CatalogDraft catalog, Ddl.RecompileView recompile) {
    QualifiedName name = catalog.qualify(recompile.name());
    ViewSpec invalid = catalog.catalog().invalidViews().get(name);
    if (invalid != null) {
      validate(catalog, invalid);
    } else if (!recompile.ifExists()) {
      find(catalog, name);
    }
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
    catalog.put(view.withName(name));
    OtherNames.follow(catalog, old, name);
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
