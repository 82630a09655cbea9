package io.dgcc.planner.query.join;

import com.google.common.primitives.Ints;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.sort.SortKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * An order that has its nulls at the other end than indexes do. Unless the conditions leave no
 * null, the first rows with one and without are found apart, so that each can come through an
 * index.
 */
final class NullsApart {
  private NullsApart() {}

  /** The better of a plan and the two walks, which the planner is asked for. */
  static JoinPlan orElse(
      JoinPlan whole,
      JoinGroup group,
      Demand demand,
      BiFunction<JoinGroup, Demand, JoinPlan> planner) {
    if (whole.ordered() || demand.keys().isEmpty() || !group.hasOnlyTables()) {
      return whole;
    }
    SortKey first = demand.keys().get(0);
    if (first.nullsFirst() != first.descending()
        || !(demand.values().get(first.column()) instanceof ColumnRead column)
        || column.table().indexes().stream()
            .noneMatch(index -> Ints.contains(index.columns(), column.column()))
        || group.conjuncts.stream().anyMatch(conjunct -> conjunct.isVolatile)) {
      return whole;
    }
    List<SortKey> keys = new ArrayList<>(demand.keys());
    keys.set(0, new SortKey(first.column(), first.descending(), !first.descending()));
    Demand asIndexed = new Demand(demand.values(), keys, demand.wanted());
    if (group.rejectsNull(column)) {
      return planner.apply(group, asIndexed);
    } else if (!demand.limited()) {
      return whole;
    }
    JoinPlan values = planner.apply(group.where(Functions.call("IS NOT NULL", column)), asIndexed);
    JoinPlan nulls = planner.apply(group.where(Functions.call("IS NULL", column)), asIndexed);
    List<JoinPlan> parts = first.nullsFirst() ? List.of(nulls, values) : List.of(values, nulls);
    double paid = values.setup + demand.cost(values) + nulls.setup + demand.cost(nulls);
    return values.ordered() && nulls.ordered() && paid < whole.setup + demand.cost(whole)
        ? JoinPlan.union(parts).inOrder()
        : whole;
  }
}
