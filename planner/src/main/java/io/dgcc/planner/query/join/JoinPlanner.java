package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.function.logic.Or;
import io.dgcc.engine.query.join.LibraryOrder;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.condition.Restriction;
import io.dgcc.planner.query.condition.Selectivity;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.statistics.Estimates;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Plans one FROM clause. Calcite moves its conditions and orders its joins. */
final class JoinPlanner {
  private final Estimates estimates;
  private final FrameSet moving;
  private final Steps steps;

  /** The plans of nested groups, which would else be made exponentially often. */
  private final Map<List<Object>, JoinPlan> nested = new HashMap<>();

  private boolean orderedByCalcite;

  /** Plans for a FROM clause with these sources. A hash table lasts for one run of it. */
  JoinPlanner(Scope scope, FrameSet moving, @Nullable Reruns reruns) {
    this.estimates = scope.estimates();
    this.moving = moving;
    this.steps = new Steps(this, scope, moving, reruns);
  }

  JoinPlan plan(JoinGroup written, Demand demand) {
    boolean alone =
        written.items.size() <= 1
            && written.items.stream().noneMatch(Item.Nested.class::isInstance);
    JoinGroup group =
        alone ? written : EarlyTests.in(isSettled(written) ? written : Rewriter.rewrite(written));
    JoinGraph graph = new JoinGraph(group.items, group.conjuncts);
    if (alone
        && graph.early.isEmpty()
        && !group.items.isEmpty()
        && group.items.get(0) instanceof TableItem table) {
      // Most statements are of this kind, and need no statistics.
      JoinPlan probe = new TableAccess(new Selectivity(estimates), table, group.conjuncts).probe();
      if (probe != null) {
        return probe;
      }
    }
    JoinPlan plan =
        order(graph, Runs.ONCE, demand.within(moving), true).then(steps::withHashTables);
    return orderedByCalcite && estimates.isOfSchema() && !plan.single()
        ? plan.then(LibraryOrder::new)
        : plan;
  }

  /**
   * Whether the group is one inner join in which no rule has anything to move: no OR to take apart,
   * and no other condition on what the two sides are joined by. Calcite is then not even loaded.
   */
  private static boolean isSettled(JoinGroup group) {
    if (group.items.size() != 2 || group.items.stream().anyMatch(Item.Nested.class::isInstance)) {
      return false;
    }
    List<Restriction> restrictions = Conjunct.restrictions(group.conjuncts);
    for (Conjunct conjunct : group.conjuncts) {
      boolean joins = group.items.stream().allMatch(item -> conjunct.reads.meets(item.fills()));
      if (joins && (conjunct.condition instanceof Or || conjunct.restrictions.size() != 2)) {
        return false;
      }
      for (Restriction side : joins ? conjunct.restrictions : List.<Restriction>of()) {
        if (restrictions.stream().filter(other -> other.isOn(side.column())).count() > 1) {
          return false;
        }
      }
    }
    return true;
  }

  /** The rows of a nested group that meet these of its conditions. */
  JoinPlan nested(JoinGroup group, List<Conjunct> conjuncts, Runs runs, Demand demand) {
    List<Object> key = List.of(group, conjuncts, runs.rounded(), demand);
    JoinPlan plan = nested.get(key);
    if (plan == null) {
      plan = order(new JoinGraph(group.items, conjuncts), runs.rounded(), demand, false);
      nested.put(key, plan);
    }
    return plan;
  }

  /**
   * The better of the cheapest way to all the rows, and the cheapest to the first ones in order.
   */
  private JoinPlan order(JoinGraph graph, Runs runs, Demand demand, boolean outermost) {
    orderedByCalcite |= JoinOrder.asksCalcite(graph);
    LoopNest none = new LoopNest(steps, graph, runs, Demand.NONE);
    LoopNest nothing = outermost ? none : null;
    JoinPlan whole =
        requireNonNull(JoinOrder.complete(none, nothing)).plan(demand.keys().isEmpty());
    if (whole.single() || (demand.keys().isEmpty() && !demand.limited())) {
      return whole;
    }
    LoopNest inOrder = JoinOrder.complete(new LoopNest(steps, graph, runs, demand), nothing);
    return inOrder != null && inOrder.total() <= whole.setup + runs.count() * demand.cost(whole)
        ? inOrder.plan(true)
        : whole;
  }
}
