package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Comparison;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.query.CacheScope;
import io.dgcc.engine.query.HashLookup;
import io.dgcc.engine.query.NestedLoop;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.OrNulls;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.Supplier;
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
  private final List<Integer> hashTables = new ArrayList<>();

  /** Plans for a FROM clause with these sources. A hash table lasts for one run of it. */
  JoinPlanner(Scope scope, FrameSet moving) {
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
      JoinPlan once = read(item, conjuncts, unknown, demand);
      JoinPlan looped =
          new JoinPlan(once.cost * runs, once.rows, once.single(), once.ordered(), once::build);
      if (runs == 1 || (item instanceof TableItem && once.single())) {
        return looped;
      }
      JoinPlan hashed = hashJoin(item, conjuncts, runs);
      return item instanceof Item.Derived || hashed.cost < looped.cost / 2 ? hashed : looped;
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

  private JoinPlan read(Item item, List<Conjunct> conjuncts, FrameSet unknown, Demand demand) {
    if (item instanceof Item.Derived derived) {
      double rows = derived.estimate();
      return new JoinPlan(rows, rows, rows == 1, false, derived::rows).where(conjuncts);
    }
    return AccessPath.cheapest(scope, (TableItem) item, conjuncts, unknown, demand);
  }

  /** Reads the source once, under the conditions that concern it alone, into a hash table. */
  private JoinPlan hashJoin(Item item, List<Conjunct> conjuncts, double runs) {
    FrameSet others = moving.minus(item.fills());
    List<Conjunct> own = new ArrayList<>();
    List<Conjunct> keyed = new ArrayList<>();
    List<Conjunct> rest = new ArrayList<>();
    List<Expr> key = new ArrayList<>();
    List<Expr> sought = new ArrayList<>();
    for (Conjunct conjunct : conjuncts) {
      if (!conjunct.isVolatile && !conjunct.reads.meets(others)) {
        own.add(conjunct);
      } else {
        (addKey(conjunct.equality(), item.fills(), others, key, sought) ? keyed : rest)
            .add(conjunct);
      }
    }
    JoinPlan input = read(item, own, moving, Demand.NONE);
    double rows =
        keyed.isEmpty()
            ? input.rows
            : Math.min(input.rows * Conjunct.selectivity(keyed), AccessPath.ROWS_PER_VALUE);
    Supplier<Operator> builder =
        () -> {
          int place = scope.allocateValues(1);
          hashTables.add(place);
          return new HashLookup(input.build(), item.fills().footprint(), key, sought, place);
        };
    return new JoinPlan(input.cost + runs * rows, rows, input.single(), false, builder).where(rest);
  }

  /** Adds the sides of an equality between this source and the others, if that is what it is. */
  private static boolean addKey(
      @Nullable Comparison equality,
      FrameSet own,
      FrameSet others,
      List<Expr> key,
      List<Expr> sought) {
    if (equality == null || equality.comparedAs().kind() == TypeKind.ARRAY) {
      return false;
    }
    boolean leftIsOwn = FrameSet.readBy(equality.left()).meets(own);
    Expr inner = leftIsOwn ? equality.left() : equality.right();
    Expr outer = leftIsOwn ? equality.right() : equality.left();
    if (FrameSet.readBy(inner).meets(others) || FrameSet.readBy(outer).meets(own)) {
      return false;
    }
    key.add(Functions.coerce(inner, equality.comparedAs()));
    sought.add(Functions.coerce(outer, equality.comparedAs()));
    return true;
  }
}
