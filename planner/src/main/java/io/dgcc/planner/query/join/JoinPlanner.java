package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.dgcc.engine.query.CacheScope;
import io.dgcc.engine.query.join.NestedLoop;
import io.dgcc.engine.query.join.OrNulls;
import io.dgcc.planner.scope.Scope;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders the sources of one FROM clause into nested loops. It takes the cheapest next source each
 * time; where there are few, it tries each as the first.
 */
final class JoinPlanner {
  private static final int MOST_STARTS = 8;

  /** What an outer join is taken to cost for each row: more than a seek, less than a scan. */
  private static final double OUTER_JOIN_COST = 30;

  private final Scope scope;
  private final FrameSet moving;
  private final @Nullable Reruns reruns;
  private final List<Integer> hashTables = new ArrayList<>();

  /** Plans for a FROM clause with these sources. A hash table lasts for one run of it. */
  JoinPlanner(Scope scope, FrameSet moving, @Nullable Reruns reruns) {
    this.reruns = reruns;
    this.scope = scope;
    this.moving = moving;
  }

  JoinPlan plan(JoinGroup group, Demand demand) {
    return order(group, demand.within(moving), 1, KnownValues.NONE)
        .then(rows -> CacheScope.around(rows, hashTables));
  }

  /** Plans a group that is run so many times. */
  private JoinPlan order(JoinGroup group, Demand demand, double runs, KnownValues outside) {
    List<Conjunct> conjuncts = new ArrayList<>(group.conjuncts);
    KnownValues known = outside.spread(conjuncts, moving);
    JoinPlan best = new Loops(group, conjuncts, demand, runs, known).complete(null);
    if (group.items.size() > 1 && group.items.size() <= MOST_STARTS) {
      for (Item first : group.items) {
        if (!(first instanceof Item.Outer)) {
          JoinPlan plan = new Loops(group, conjuncts, demand, runs, known).complete(first);
          if (demand.cost(plan.cost, plan.rows, plan.ordered())
              < demand.cost(best.cost, best.rows, best.ordered())) {
            best = plan;
          }
        }
      }
    }
    return best;
  }

  /** One order of a group's sources, as it is being chosen. */
  private final class Loops {
    private final List<JoinPlan> steps = new ArrayList<>();
    private final List<Item> remaining;
    private final List<Conjunct> pending;
    private final KnownValues known;
    private FrameSet unknown;
    private Demand demand;
    private double cost;

    /** How often the next loop will be run. It is one only if it cannot be more. */
    private double runs;

    private boolean single = true;
    private boolean ordered = true;

    Loops(
        JoinGroup group, List<Conjunct> conjuncts, Demand demand, double runs, KnownValues known) {
      this.remaining = new ArrayList<>(group.items);
      this.pending = new ArrayList<>(conjuncts);
      this.unknown = group.fills();
      this.demand = demand;
      this.runs = runs;
      this.known = known;
    }

    JoinPlan complete(@Nullable Item first) {
      List<Conjunct> early = new ArrayList<>(pending);
      early.removeIf(
          next ->
              !remaining.isEmpty()
                  && (next.reads.meets(unknown) || !Exprs.isHarmless(next.condition)));
      if (!early.isEmpty()) {
        pending.removeAll(new HashSet<>(early));
        steps.add(new JoinPlan(0, 1, true, true, () -> NestedLoop.of(List.of())).where(early));
      }
      if (first != null) {
        take(first, step(first));
      }
      while (!remaining.isEmpty()) {
        takeCheapest();
      }
      return new JoinPlan(
          cost,
          runs,
          single,
          ordered,
          () -> NestedLoop.of(Lists.transform(steps, JoinPlan::build)));
    }

    private void takeCheapest() {
      Item choice = null;
      JoinPlan best = null;
      for (Item item : remaining) {
        boolean waits =
            item instanceof Item.Outer outer
                && (outer.needs().meets(unknown)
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

    /** The conditions that can be tested once this source has a row. Volatile ones come last. */
    private List<Conjunct> applicable(Item item) {
      FrameSet later = unknown.minus(item.fills());
      List<Conjunct> ready = new ArrayList<>();
      for (Conjunct next : pending) {
        if (!next.reads.meets(later) && (!next.isVolatile || remaining.size() == 1)) {
          ready.add(next);
        }
      }
      return ready;
    }

    /** The best loop over this source next, with the cost of all its runs. */
    private JoinPlan step(Item item) {
      List<Conjunct> conjuncts = applicable(item);
      if (item instanceof Item.Outer outer) {
        return outerJoin(outer).where(conjuncts);
      }
      JoinPlan once = AccessPath.cheapest(scope, item, conjuncts, unknown, demand);
      JoinPlan looped =
          new JoinPlan(once.cost * runs, once.rows, once.single(), once.ordered(), once::build);
      if (runs == 1
          && reruns != null
          && item instanceof TableItem
          && once.cost >= AccessPath.TABLE_ROWS) {
        HashJoin join = new HashJoin(scope, item, conjuncts, moving.plus(reruns.outerValues()));
        return join.hasKey() ? join.plan(1, reruns.newCache()) : looped;
      }
      if (runs == 1 || (item instanceof TableItem && once.single())) {
        return looped;
      }
      JoinPlan hashed =
          new HashJoin(scope, item, conjuncts, moving).plan(runs, JoinPlanner.this::newHashTable);
      boolean readWhole =
          item instanceof Item.Derived derived && !derived.seeks(conjuncts, unknown);
      return readWhole || hashed.cost < looped.cost / 2 ? hashed : looped;
    }

    private JoinPlan outerJoin(Item.Outer outer) {
      double times = runs;
      boolean one =
          outer.group().items.size() == 1
              && outer.group().items.get(0) instanceof TableItem
              && order(outer.group(), Demand.NONE, times, known).single();
      return new JoinPlan(
          times * OUTER_JOIN_COST,
          1,
          one,
          false,
          () ->
              new OrNulls(
                  order(outer.group(), Demand.NONE, times, known).build(),
                  outer.fills().footprint(),
                  scope.allocateValues(1),
                  outer.keepsMatches()));
    }
  }

  private int newHashTable() {
    int place = scope.allocateValues(1);
    hashTables.add(place);
    return place;
  }
}
