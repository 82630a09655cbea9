package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.access.RowBounds;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.Restriction;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.table.Index;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntSupplier;

/** The costs by which {@link V1Joins} chooses. Nothing here may change. */
final class V1Costs {
  static final double TABLE_ROWS = 10_000;
  private static final double ROWS_PER_VALUE = 20;

  private V1Costs() {}

  /** A plan has one row only if it cannot have more. */
  static JoinPlan plan(
      double cost,
      double rows,
      boolean single,
      boolean ordered,
      Function<Scope, Operator> builder) {
    return new JoinPlan(cost, 0, single ? 1 : Math.max(rows, 2), single, ordered, builder);
  }

  private static JoinPlan costed(JoinPlan plan, double cost, double rows) {
    return plan(cost, rows, plan.single(), plan.ordered(), plan::build);
  }

  static JoinPlan where(JoinPlan plan, List<Conjunct> conjuncts) {
    return costed(plan.where(conjuncts, 1), plan.cost, plan.rows * share(conjuncts));
  }

  private static double share(List<Conjunct> conjuncts) {
    double share = 1;
    for (Conjunct conjunct : conjuncts) {
      share *= conjunct.equality() != null ? 0.1 : 0.5;
    }
    return share;
  }

  static double meeting(Demand demand, JoinPlan plan) {
    if (demand.keys().isEmpty()) {
      return plan.cost;
    } else if (!plan.ordered()) {
      return plan.cost + plan.rows * 2;
    }
    return demand.limited() && plan.rows > 1
        ? 1 + plan.cost * Math.max(0.05, 1 / plan.rows)
        : plan.cost;
  }

  static JoinPlan cheapest(Item source, List<Conjunct> conjuncts, Demand demand) {
    if (source instanceof Derived query) {
      List<Restrictable.Condition> conditions =
          Restrictable.Condition.among(conjuncts, query.fills());
      return where(
          plan(
              query.guess,
              query.guess,
              query.guess == 1,
              false,
              scope -> query.rows.plan(conditions).build(scope)),
          conjuncts);
    }
    TableItem item = (TableItem) source;
    List<Restriction> usable = AccessPath.usable(item, Conjunct.restrictions(conjuncts));
    JoinPlan best = null;
    for (Index index : item.table().indexes()) {
      JoinPlan plan = through(new AccessPath(item, index, usable, conjuncts), demand);
      best = best == null || meeting(demand, plan) < meeting(demand, best) ? plan : best;
    }
    return requireNonNull(best);
  }

  private static JoinPlan through(AccessPath path, Demand demand) {
    int parts = path.prefix.size();
    double rows =
        path.isProbe() ? 1 : parts == 0 ? TABLE_ROWS : 2 + ROWS_PER_VALUE / (1L << (parts - 1));
    if (path.low != null && path.high != null) {
      rows = parts == 0 ? rows / 100 : 1 + rows / 4;
    } else if (path.low != null || path.high != null) {
      rows = parts == 0 ? rows / 5 : 1 + rows * 0.6;
    }
    double listed = 1;
    for (Restriction part : path.prefix) {
      listed *= AccessPath.combinations(part);
    }
    rows *= Math.min(listed, 8);
    return costed(
        path.plan(demand, RowBounds.NONE, 0, 0),
        rows * (path.index.isPrimary() ? 1 : 1.05),
        rows * share(path.residual));
  }

  static JoinPlan hashed(Item item, HashJoin join, double runs, IntSupplier newCache) {
    JoinPlan input = cheapest(item, join.own, Demand.NONE);
    double rows =
        join.key.isEmpty() ? input.rows : Math.min(input.rows * share(join.keyed), ROWS_PER_VALUE);
    JoinPlan lookup = join.lookup(input, rows, newCache, item instanceof TableItem);
    return where(costed(lookup, input.cost + runs * rows, rows), join.rest);
  }
}
