package io.dgcc.planner.write;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.write.Assignments;
import io.dgcc.engine.write.GatheredWrite;
import io.dgcc.engine.write.Generated;
import io.dgcc.engine.write.TableRules;
import io.dgcc.engine.write.UpdateInPlace;
import io.dgcc.engine.write.Write;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.query.bind.RowExpression;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.SeenColumns;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** The table that one write changes, with all that the planning of that write shares. */
final class Target {
  final Table table;
  final WriteScope scope;
  final QueryPlanner queries;
  final RulePlanner rules;
  final Effects effects;
  final boolean reportsRows;
  private final SeenColumns seen;
  final TableExpressions expressions;
  private final SqlIdentifier qualifier;
  private final Map<Integer, Expr> defaults = new HashMap<>();

  Target(Dml.Target written, Scope outer, TriggerCalls triggers, boolean reportsRows) {
    SqlIdentifier name = written.table();
    qualifier = written.alias() != null ? written.alias() : name;
    this.reportsRows = reportsRows;
    table = Names.table(name, outer.catalog(), outer.standpoint());
    seen = SeenColumns.of(name, Lists.transform(table.spec().columns(), Column::name));
    outer.meanings().relation(name, table.spec().name());
    scope = new WriteScope(outer);
    queries = new QueryPlanner(scope);
    rules = new RulePlanner(scope);
    effects = new Effects(scope, rules, triggers);
    expressions = new TableExpressions(scope, table.spec());
  }

  Column column(int place) {
    return table.spec().columns().get(place);
  }

  /** The name that qualifies the table's columns in the statement. */
  String qualifier() {
    return Names.last(qualifier);
  }

  /** The columns that the statement sees, under its names for them. */
  ImmutableList<Column> seenColumns() {
    return Streams.zip(
            seen.places().stream(),
            seen.names().stream(),
            (place, name) -> column(place).withName(name))
        .collect(toImmutableList());
  }

  /** Where each of the {@link #seenColumns} is in the table. */
  List<Integer> seenPlaces() {
    return seen.places();
  }

  /** The places of the columns that a list stands for which is left out. */
  int[] columns() {
    return seen.places().stream()
        .filter(place -> column(place).visible())
        .mapToInt(place -> place)
        .toArray();
  }

  /**
   * Plans an expression over the stored row at a slot place, and adds the columns that it reads to
   * a set.
   */
  Expr overRow(SqlNode node, int slotPlace, Set<Integer> read) {
    TableSpec shown =
        new TableSpec(
            new QualifiedName(table.spec().name().schema(), qualifier()),
            seenColumns(),
            null,
            ImmutableList.of(),
            ImmutableList.of(),
            ImmutableList.of(),
            null);
    RowExpression bound =
        queries.overRow(
            node,
            shown,
            Lists.transform(seen.places(), place -> new ColumnRead(table, slotPlace, place)));
    bound.columnsRead().forEach(column -> read.add(seen.places().get(column)));
    return bound.value();
  }

  int[] columns(List<SqlIdentifier> names) {
    return Arrays.stream(Names.columns(names, table.spec().name(), seenColumns()))
        .map(seen.places()::get)
        .toArray();
  }

  Expr defaultOf(int column) {
    return defaults.computeIfAbsent(column, key -> expressions.defaultOf(column(column)));
  }

  boolean isDefaultOf(int column, @Nullable Expr value) {
    return value != null && value.equals(defaults.get(column));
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

  /** Refuses a value for a column that makes its own, unless a NULL would ask it to. */
  void refuseIfGeneratedAlways(int place) {
    Column column = column(place);
    if (column.isComputed() || (isAlwaysDrawn(column) && !column.defaultOnNull())) {
      throw generatedAlways(column);
    }
  }

  /** A value that has passed {@link #refuseIfGeneratedAlways}, with what is left to check of it. */
  Expr permitted(int place, Expr value) {
    Column column = column(place);
    return isAlwaysDrawn(column) ? Generated.onlyNull(value, () -> generatedAlways(column)) : value;
  }

  private static boolean isAlwaysDrawn(Column column) {
    return column.identity() != null && column.identity().always();
  }

  private DbException generatedAlways(Column column) {
    return SqlState.GENERATED_COLUMN_ASSIGNED.error(
        "Column "
            + table.spec().name()
            + "."
            + column.name()
            + " is GENERATED ALWAYS; leave it out, or give it DEFAULT");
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
