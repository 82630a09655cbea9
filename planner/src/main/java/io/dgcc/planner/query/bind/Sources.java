package io.dgcc.planner.query.bind;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.SystemRows;
import io.dgcc.planner.query.join.TableItem;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.planner.text.Spelling;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Finds what an item of a FROM clause reads: a table, a view, a query or a table function. */
final class Sources {
  /** A source, with the name that it has unless it is given an alias. */
  record Found(Relation relation, @Nullable String schema, String name, boolean isTable) {
    static Found unnamed(Relation relation) {
      return new Found(relation, null, "", false);
    }
  }

  private final Planning planning;
  private final Surroundings surroundings;
  private final Scope scope;

  Sources(Planning planning, Surroundings surroundings) {
    this.planning = planning;
    this.surroundings = surroundings;
    this.scope = planning.scope;
  }

  Found find(SqlNode source) {
    if (source instanceof SqlIdentifier name) {
      return named(name);
    }
    return switch (source.getKind()) {
      case UNNEST -> new TableFunctions(planning, surroundings).unnest((SqlCall) source);
      case COLLECTION_TABLE ->
          new TableFunctions(planning, surroundings).named((SqlCall) Syntax.operand(source, 0));
      default -> {
        Relation rows = QueryBinder.bind(planning, surroundings, source);
        planning.meanings(surroundings).readByName(source);
        yield Found.unnamed(rows);
      }
    };
  }

  /** A table's rows. Taking a value from the list counts as reading its column. */
  static Relation table(TableItem item) {
    TableSpec spec = item.table().spec();
    List<Expr> values =
        new AbstractList<>() {
          @Override
          public Expr get(int column) {
            return item.column(column);
          }

          @Override
          public int size() {
            return spec.columns().size();
          }
        };
    return new Relation(describe(spec.name(), spec.columns()), values, JoinGroup.of(item));
  }

  private static List<ResultColumn> describe(QualifiedName table, List<Column> columns) {
    return Lists.transform(columns, column -> ResultColumn.of(table, column));
  }

  private Found named(SqlIdentifier written) {
    CommonTables.Definition common =
        written.isSimple() ? CommonTables.find(surroundings, written.getSimple()) : null;
    if (common != null) {
      return new Found(
          common.read(planning, written).seenAt(written), null, written.getSimple(), false);
    }
    Standpoint from = surroundings.standpoint(scope);
    QualifiedName called =
        from.find(
            written.names, known -> scope.catalog().hasRelation(scope.catalog().behind(known)));
    QualifiedName name = scope.catalog().behind(called);
    Table table = scope.catalog().tables().get(name);
    ViewSpec view = scope.catalog().views().get(name);
    if (table != null || view != null) {
      from.require(Privilege.SELECT, name, scope.catalog());
    }
    Relation relation;
    if (table != null) {
      planning.noteObject(name, surroundings);
      planning.meanings(surroundings).relation(written, name);
      relation = table(new TableItem(table, scope.allocateSlot()));
    } else if (view != null) {
      planning.noteObject(name, surroundings);
      planning.meanings(surroundings).relation(written, name);
      relation = view(view, written);
    } else {
      relation = builtIn(name, written);
    }
    String schema = Syntax.qualify(written.names, name.schema()).schema();
    return new Found(relation.seenAt(written), schema, name.name(), table != null);
  }

  private Relation view(ViewSpec view, SqlIdentifier written) {
    Relation query;
    try {
      query =
          QueryBinder.bind(
              planning,
              new Surroundings(view.querySchema(), true, null, null),
              SqlText.query(view.querySql()));
    } catch (DbException failure) {
      if (surroundings.inView()) {
        throw failure;
      }
      throw Syntax.at(
          written,
          new DbException(
              failure.sqlState(),
              failure.getMessage() + " of view " + view.name() + ", named",
              failure));
    }
    query = query.relabelled(Lists.transform(view.columns(), Column::name), written);
    List<ResultColumn> columns = new ArrayList<>();
    for (ResultColumn column : query.columns()) {
      columns.add(
          new ResultColumn(
              column.label(), column.label(), view.name(), column.type(), true, false));
    }
    return new Relation(columns, query.values(), query.rows());
  }

  private Relation builtIn(QualifiedName name, SqlIdentifier written) {
    SystemTable system = scope.systemTable(name);
    if (system == null && written.isSimple() && name.name().startsWith("PG_")) {
      system = scope.systemTable(new QualifiedName("PG_CATALOG", name.name()));
    }
    if (system == null
        && written.isSimple()
        && surroundings.standpoint(scope).path().contains(InformationSchema.NAME)) {
      system = scope.systemTable(new QualifiedName(InformationSchema.NAME, name.name()));
    }
    if (system != null) {
      Planning.Row row = planning.allocate(Lists.transform(system.columns(), Column::type));

      return new Relation(
          describe(name, system.columns()),
          row.values(),
          JoinGroup.deferred(
              new SystemRows(system, row.place()), row.values(), JoinGroup.MANY_ROWS));
    } else if (name.name().equals("DUAL") && (written.isSimple() || name.schema().equals("SYS"))) {
      return new Relation(List.of(), List.of(), JoinGroup.ONE_ROW);
    }
    Catalog catalog = scope.catalog();
    if (!catalog.schemas().contains(name.schema()) && !name.schema().equals("INFORMATION_SCHEMA")) {
      throw Syntax.error(
          written,
          SqlState.SCHEMA_NOT_FOUND,
          "Schema \""
              + name.schema()
              + "\" not found"
              + Spelling.hint(name.schema(), catalog.schemas()));
    }
    if (catalog.invalidViews().containsKey(name)) {
      throw Syntax.error(
          written,
          SqlState.VIEW_INVALID,
          "View \""
              + name
              + "\" is invalid, since something that it names is missing; ALTER VIEW .. RECOMPILE says what");
    }
    Iterable<String> known =
        Iterables.transform(
            Iterables.concat(
                Spelling.candidates(name.name(), catalog.tables()),
                Spelling.candidates(name.name(), catalog.views())),
            QualifiedName::toString);
    throw Syntax.error(
        written,
        SqlState.TABLE_NOT_FOUND,
        "Table \"" + name + "\" not found" + Spelling.hint(name.toString(), known));
  }
}
