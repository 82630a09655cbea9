package io.dgcc.planner.write;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.write.Assignments;
import io.dgcc.engine.write.GatheredWrite;
import io.dgcc.engine.write.TableRules;
import io.dgcc.engine.write.UpdateInPlace;
import io.dgcc.engine.write.Write;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.SeenColumns;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/** The table that one write changes, with all that the planning of that write shares. */
final class Target {
  final Table table;
  final WriteScope scope;
  final QueryPlanner queries;
  final RulePlanner rules;
  final Effects effects;
  final boolean reportsRows;
  private final SeenColumns seen;
  private final TableExpressions expressions;
  private final Map<Integer, Expr> defaults = new HashMap<>();

  Target(SqlIdentifier name, Scope outer, boolean reportsRows) {
    this.reportsRows = reportsRows;
    table = Names.table(name, outer.catalog(), outer.standpoint());
    seen = SeenColumns.of(name, Lists.transform(table.spec().columns(), Column::name));
    outer.meanings().relation(name, table.spec().name());
    scope = new WriteScope(outer);
    queries = new QueryPlanner(scope);
    rules = new RulePlanner(scope);
    effects = new Effects(scope, rules);
    expressions = new TableExpressions(scope, table.spec());
  }

  Column column(int place) {
    return table.spec().columns().get(place);
  }

  /** The places of all the columns that the statement sees. */
  int[] columns() {
    return Ints.toArray(seen.places());
  }

  int[] columns(List<SqlIdentifier> names) {
    List<Column> known =
        Streams.zip(
                seen.places().stream(),
                seen.names().stream(),
                (place, name) -> column(place).withName(name))
            .toList();
    return Arrays.stream(Names.columns(names, table.spec().name(), known))
        .map(seen.places()::get)
        .toArray();
  }

  Expr defaultOf(int column) {
    return defaults.computeIfAbsent(column, key -> expressions.defaultOf(column(column)));
  }

  boolean isDefaultOf(int column, Expr value) {
    return value.equals(defaults.get(column));
  }

  /** A value that the statement gives a column, as the column stores it. */
  Expr given(int column, Expr value) {
    return expressions.given(column(column), value);
  }

  /** Notes the type of the column if the value is a bare parameter. */
  void expect(int column, SqlNode value) {
    if (value instanceof SqlDynamicParam parameter) {
      scope.expect(parameter.getIndex(), column(column).type());
    }
  }

  void refuseIfGeneratedAlways(int place) {
    Column column = column(place);
    if (column.identity() != null && column.identity().always()) {
      throw SqlState.GENERATED_COLUMN_ASSIGNED.error(
          "Column "
              + table.spec().name()
              + "."
              + column.name()
              + " is GENERATED ALWAYS; leave it out, or give it DEFAULT");
    }
  }

  /** An update that is made in place if that is safe, given whether its search allows it. */
  Write update(
      Operator search, int slotPlace, Assignments assignments, boolean searchAllowsInPlace) {
    TableRules own = rules.of(table);
    if (searchAllowsInPlace && !reportsRows && own.updatesInPlace(assignments.columns())) {
      return new UpdateInPlace(
          own,
          search,
          slotPlace,
          assignments,
          scope.allocateValues(assignments.columns().length),
          scope.allocateSlot());
    }
    return new GatheredWrite(
        own, search, slotPlace, List.of(GatheredWrite.Clause.update(null, assignments)));
  }

  static boolean isDefault(SqlNode value) {
    return value.getKind() == SqlKind.DEFAULT;
  }
}
