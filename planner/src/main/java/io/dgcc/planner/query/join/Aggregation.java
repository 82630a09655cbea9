package io.dgcc.planner.query.join;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.query.Limit;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Store;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.access.RowCount;
import io.dgcc.engine.query.group.GroupFunction;
import io.dgcc.engine.query.group.Grouping;
import io.dgcc.engine.query.join.NestedLoop;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.planner.query.condition.Selectivity;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate of a query.
 *
 * @param name the function's name if it is called without FILTER; else empty
 */
public record Aggregation(GroupFunction function, String name, List<Expr> arguments) {
  /**
   * Groups the rows, and leaves each group's keys and then its aggregates from {@code place} on.
   */
  public static JoinPlan plan(
      Scope scope, JoinGroup input, List<Expr> keys, List<Aggregation> calls, int place) {
    if (keys.isEmpty()
        && !calls.isEmpty()
        && input.items.size() == 1
        && input.items.get(0) instanceof TableItem table) {
      List<JoinPlan> shortcuts = new ArrayList<>();
      for (Aggregation call : calls) {
        JoinPlan shortcut = call.shortcut(scope, input, table, place + shortcuts.size());
        if (shortcut == null) {
          break;
        }
        shortcuts.add(shortcut);
      }
      if (shortcuts.size() == calls.size()) {
        return JoinPlan.over(shortcuts, 1, NestedLoop::of);
      }
    }
    if (keys.isEmpty()
        && calls.size() == 1
        && calls.get(0).countsAll(input)
        && input.items.size() == 1
        && input.items.get(0) instanceof Derived derived
        && derived.rows instanceof SeriesRows numbers) {
      return JoinPlan.of(
          new Store(NestedLoop.of(List.of()), List.of(numbers.series().count()), place), 1);
    }
    JoinPlan rows = input.plan(scope, Demand.NONE);
    List<GroupFunction> functions = Lists.transform(calls, Aggregation::function);
    UnaryOperator<Operator> grouping = all -> new Grouping(all, keys, functions, place);
    return keys.isEmpty()
        ? JoinPlan.over(List.of(rows), 1, all -> grouping.apply(all.get(0)))
        : rows.thenKept(grouping, new Selectivity(scope.estimates()).distinct(keys, rows.rows));
  }

  private boolean countsAll(JoinGroup input) {
    return name.equals("COUNT") && arguments.isEmpty() && input.conjuncts.isEmpty();
  }

  /** A way to the value that does not read every row: the table's size, or an end of an index. */
  private @Nullable JoinPlan shortcut(Scope scope, JoinGroup input, TableItem table, int place) {
    if (countsAll(input)) {
      return Steps.ONE_ROW.then(
          row -> {
            table.declare(scope, table.table().primary(), List.of(List.of()));
            return new Store(row, List.of(new RowCount(table.table())), place);
          });
    }
    boolean greatest = name.equals("MAX");
    if (!(greatest || name.equals("MIN")) || !(arguments.get(0) instanceof ColumnRead column)) {
      return null;
    }
    JoinGroup present =
        table.isNullable(column.column())
            ? input.where(Functions.call("IS NOT NULL", column))
            : input;
    JoinPlan plan =
        present.plan(scope, new Demand(arguments, List.of(new SortKey(0, greatest, !greatest)), 1));
    if (!plan.ordered()) {
      return null;
    }
    Expr one = new Constant(DataType.BIGINT, 1L);
    return plan.limited(rows -> new Limit(rows, null, one, scope.allocateValues(1)), 1)
        .then(first -> new Grouping(first, List.of(), List.of(function), place));
  }
}
