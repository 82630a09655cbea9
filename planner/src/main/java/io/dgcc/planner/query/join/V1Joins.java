package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.query.CacheScope;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.join.NestedLoop;
import io.dgcc.engine.query.join.OrNulls;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.condition.Restriction;
import io.dgcc.planner.query.condition.Restrictions;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.schema.Semantics;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Plans as version 1 of the semantics did, since a call that it logged must meet its rows in the
 * same order again. Nothing here may change.
 *
 * <p>It takes the cheapest next source each time; where there are few, it tries each as the first.
 * A plan's cost is that of all its runs.
 */
final class V1Joins {
  private static final int MOST_STARTS = 8;
  private static final double OUTER_JOIN_COST = 30;

  private final Scope scope;
  private final FrameSet moving;
  private final @Nullable Reruns reruns;
  private final List<Integer> hashTables = new ArrayList<>();

  V1Joins(Scope scope, FrameSet moving, @Nullable Reruns reruns) {
    this.scope = scope;
    this.moving = moving;
    this.reruns = reruns;
  }

  static boolean appliesTo(Scope scope) {
    return scope.catalog().semantics() == Semantics.V1;
  }

  /** Whether these conditions, as they are added, make an outer join of this version inner. */
  static boolean becomesInner(Item.Nested outer, List<Conjunct> added) {
    return outer.kind == Item.Kind.V1_OUTER
        && Conjunct.restrictions(added).stream()
            .anyMatch(
                next ->
                    next.kind() != Restriction.Kind.NOT_DISTINCT
                        && FrameSet.ofSlot(next.column().slot()).meets(outer.fills()));
  }

  JoinPlan plan(JoinGroup group, Demand demand) {
    return order(group, demand.within(moving), 1, List.of())
        .then(rows -> CacheScope.around(rows, hashTables));
  }

  private JoinPlan order(JoinGroup group, Demand demand, double runs, List<Restriction> outside) {
    List<Conjunct> conjuncts = new ArrayList<>(group.conjuncts);
    List<Restriction> fixed = spread(conjuncts, outside);
    JoinPlan best = new Order(group, conjuncts, demand, runs, fixed).complete(null);
    if (group.items.size() > 1 && group.items.size() <= MOST_STARTS) {
      for (Item first : group.items) {
        if (!(first instanceof Item.Nested)) {
          JoinPlan plan = new Order(group, conjuncts, demand, runs, fixed).complete(first);
          best = V1Costs.meeting(demand, plan) < V1Costs.meeting(demand, best) ? plan : best;
        }
      }
    }
    return best;
  }

  /**
   * Replaces each equality with a fixed column by one with its value. Returns all that is fixed.
   */
  private List<Restriction> spread(List<Conjunct> conjuncts, List<Restriction> outside) {
    List<Restriction> fixed = new ArrayList<>(outside);
    conjuncts.forEach(conjunct -> learn(conjunct, fixed));
    for (boolean changed = !fixed.isEmpty(); changed; ) {
      changed = false;
      for (int i = 0; i < conjuncts.size(); i++) {
        Conjunct better = rewrite(conjuncts.get(i).equality(), fixed);
        if (better != null) {
          conjuncts.set(i, better);
          learn(better, fixed);
          changed = true;
        }
      }
    }
    return fixed;
  }

  private void learn(Conjunct conjunct, List<Restriction> fixed) {
    for (Restriction next : conjunct.restrictions) {
      if (next.kind() == Restriction.Kind.EQUAL
          && next.exact()
          && !next.reads().meets(moving)
          && Restrictions.sameOrder(next.column().type(), next.value().type())) {
        fixed.add(next);
      }
    }
  }

  private @Nullable Conjunct rewrite(@Nullable Comparison equality, List<Restriction> fixed) {
    if (equality != null
        && equality.left() instanceof ColumnRead left
        && equality.right() instanceof ColumnRead right
        && FrameSet.readBy(left).meets(moving)
        && FrameSet.readBy(right).meets(moving)
        && Restrictions.sameOrder(left.type(), right.type())) {
      for (Restriction known : fixed) {
        if (known.isOn(left) || known.isOn(right)) {
          return new Conjunct(Functions.call("=", known.isOn(left) ? right : left, known.value()));
        }
      }
    }
    return null;
  }

  /** One order of a group's sources, as it is being chosen. */
  private final class Order {
    private final List<JoinPlan> steps = new ArrayList<>();
    private final List<Item> remaining;
    private final List<Conjunct> pending;
    private final List<Restriction> fixed;
    private FrameSet unknown;
    private Demand demand;
    private double cost;
    private double runs;
    private boolean single = true;
    private boolean ordered = true;

    Order(
        JoinGroup group,
        List<Conjunct> conjuncts,
        Demand demand,
        double runs,
        List<Restriction> fixed) {
      this.remaining = new ArrayList<>(group.items);
      this.pending = new ArrayList<>(conjuncts);
      this.unknown = group.fills();
      this.demand = demand;
      this.runs = runs;
      this.fixed = fixed;
    }

    JoinPlan complete(@Nullable Item first) {
      List<Conjunct> early = new ArrayList<>(pending);
      early.removeIf(
          next ->
              !remaining.isEmpty()
                  && (next.reads.meets(unknown) || !Exprs.isHarmless(next.condition)));
      if (!early.isEmpty()) {
        pending.removeAll(new HashSet<>(early));
        steps.add(Steps.ONE_ROW.where(early, 1));
      }
      if (first != null) {
        take(first, step(first));
      }
      while (!remaining.isEmpty()) {
        takeCheapest();
      }
      return V1Costs.plan(
          cost,
          runs,
          single,
          ordered,
          in -> NestedLoop.of(steps.stream().map(step -> step.build(in)).toList()));
    }

    private void takeCheapest() {
      Item choice = null;
      JoinPlan best = null;
      for (Item item : remaining) {
        boolean waits =
            item instanceof Item.Nested
                && (item.needs().meets(unknown)
                    || (steps.isEmpty() && !item.equals(remaining.get(0))));
        if (!waits) {
          JoinPlan plan = step(item);
          if (best == null || plan.cost + runs * plan.rows < best.cost + runs * best.rows) {
            best = plan;
            choice = item;
          }
        }
      }
      take(requireNonNull(choice), requireNonNull(best));
    }

    private void take(Item item, JoinPlan step) {
      pending.removeAll(new HashSet<>(applicable(item)));
      remaining.remove(item);
      unknown = unknown.minus(item.fills());
      steps.add(step);
      cost += step.cost;
      runs = Math.min(runs * step.rows, Float.MAX_VALUE);
      if (single && !step.single()) {
        ordered = step.ordered() || demand.keys().isEmpty();
      }
      single &= step.single();
      demand = single ? demand.within(unknown) : Demand.NONE;
    }

    private List<Conjunct> applicable(Item item) {
      FrameSet later = unknown.minus(item.fills());
      return pending.stream()
          .filter(next -> !next.reads.meets(later) && (!next.isVolatile || remaining.size() == 1))
          .toList();
    }

    private JoinPlan step(Item item) {
      List<Conjunct> conjuncts = applicable(item);
      if (item instanceof Item.Nested outer) {
        return V1Costs.where(outerJoin(outer), conjuncts);
      }
      JoinPlan once = V1Costs.cheapest(item, conjuncts, demand);
      JoinPlan looped = once.costed(once.cost * runs, 0, once.rows);
      if (runs == 1
          && reruns != null
          && item instanceof TableItem
          && once.cost >= V1Costs.TABLE_ROWS) {
        HashJoin join = new HashJoin(item.fills(), conjuncts, moving.plus(reruns.outerValues()));
        return join.key.isEmpty() ? looped : V1Costs.hashed(item, join, 1, reruns.newCache());
      }
      if (runs == 1 || (item instanceof TableItem && once.single())) {
        return looped;
      }
      JoinPlan hashed =
          V1Costs.hashed(
              item,
              new HashJoin(item.fills(), conjuncts, moving),
              runs,
              V1Joins.this::newHashTable);
      return item instanceof Derived || hashed.cost < looped.cost / 2 ? hashed : looped;
    }

    private JoinPlan outerJoin(Item.Nested outer) {
      double times = runs;
      JoinGroup group = outer.group;
      boolean one =
          group.items.size() == 1
              && group.items.get(0) instanceof TableItem
              && order(group, Demand.NONE, times, fixed).single();
      return V1Costs.plan(
          times * OUTER_JOIN_COST,
          1,
          one,
          false,
          in ->
              new OrNulls(
                  order(group, Demand.NONE, times, fixed).build(in),
                  outer.fills().footprint(),
                  in.allocateValues(1),
                  outer.kind != Item.Kind.ANTI));
    }
  }

  private int newHashTable() {
    int place = scope.allocateValues(1);
    hashTables.add(place);
    return place;
  }
}
