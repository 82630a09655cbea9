package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.CacheScope;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.join.Aside;
import io.dgcc.engine.query.join.Exists;
import io.dgcc.engine.query.join.NestedLoop;
import io.dgcc.engine.query.join.OrNulls;
import io.dgcc.engine.query.set.Distinct;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.condition.Selectivity;
import io.dgcc.planner.scope.Scope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Chooses the loop over one source of a FROM clause, given what comes before it. */
final class Steps {
  static final JoinPlan ONE_ROW =
      new JoinPlan(0, 0, 1, true, true, scope -> NestedLoop.of(List.of()));

  /** A routine's tables may be of any size, so it hashes only what no index serves. */
  private static final double SCHEMA_HASH_PENALTY = 20;

  /** With fewer runs than this expected, the first ones are made without a hash table. */
  private static final double SURE_RUNS = 16;

  /** The least share that is taken to pass an anti-join, or a test of an outer join's nulls. */
  private static final double LEAST_UNMATCHED = 0.1;

  private final JoinPlanner planner;
  private final Scope scope;
  private final Selectivity selectivity;
  private final FrameSet moving;
  private final @Nullable Reruns reruns;
  private final List<Integer> hashTables = new ArrayList<>();
  private final Map<List<Object>, JoinPlan> reads = new HashMap<>();
  private final Map<List<Object>, JoinPlan> lookups = new HashMap<>();

  Steps(JoinPlanner planner, Scope scope, FrameSet moving, @Nullable Reruns reruns) {
    this.planner = planner;
    this.scope = scope;
    this.selectivity = new Selectivity(scope.estimates());
    this.moving = moving;
    this.reruns = reruns;
  }

  /** The built loops, with the hash tables that they use. */
  Operator withHashTables(Operator loops) {
    return CacheScope.around(loops, hashTables);
  }

  private int newHashTable() {
    int place = scope.allocateValues(1);
    hashTables.add(place);
    return place;
  }

  /** The best loop under these conditions, or null if none gives the demanded order. */
  @Nullable JoinPlan best(LoopNest before, Item item, List<Conjunct> conjuncts, Demand demand) {
    Runs runs = before.nextRuns();
    boolean inOrder = !demand.keys().isEmpty();
    JoinPlan plan;
    if (item instanceof Item.Test test) {
      List<Conjunct> all = Lists.newArrayList(test.conjunct());
      all.addAll(conjuncts);
      plan =
          ONE_ROW.costed(UnitCost.SUBQUERY, 0, 1).where(all, selectivity.of(all, FrameSet.NONE, 0));
    } else if (item instanceof Item.Nested nested) {
      plan = nested(before, nested, conjuncts, runs);
    } else if (inOrder && item instanceof TableItem table) {
      return new TableAccess(selectivity, table, conjuncts).cheapest(demand);
    } else {
      plan = source(item, conjuncts, runs);
    }
    return inOrder && !plan.single() ? null : plan;
  }

  private JoinPlan source(Item item, List<Conjunct> conjuncts, Runs runs) {
    JoinPlan best = read(item, conjuncts);
    if (!item.needs().isEmpty()) {
      // A lateral query has other rows in each run.
      return best;
    }
    boolean repeatable = !(item instanceof Derived derived) || derived.repeatable;
    boolean hesitant = item instanceof TableItem;
    if (!runs.once() && !(best.single() && hesitant && scope.estimates().isOfSchema())) {
      JoinPlan hashed =
          lookup(
              item,
              conjuncts,
              hesitant && (runs.count() < SURE_RUNS || scope.estimates().isOfSchema()),
              false);
      best = !repeatable || isBetterHashed(best, hashed, runs.count()) ? hashed : best;
    }
    if (reruns != null && hesitant && !best.single()) {
      JoinPlan lasting = lookup(item, conjuncts, true, true);
      best = isBetterHashed(best, lasting, runs.count()) ? lasting : best;
    }
    return best;
  }

  private boolean isBetterHashed(JoinPlan looped, JoinPlan hashed, double runs) {
    double setup = hashed.setup + UnitCost.WHOLE_TABLE;
    return setup * hashPenalty() + runs * hashed.cost < looped.total(runs)
        || isTooRisky(looped, hashed, setup);
  }

  /**
   * A loop that does much of a hash table's work in each run is too slow if it has many more runs
   * than was thought, or if they do not end at an early match.
   */
  private static boolean isTooRisky(JoinPlan looped, JoinPlan hashed, double setup) {
    return looped.cost > UnitCost.WHOLE_TABLE
        && looped.cost * SURE_RUNS > setup
        && hashed.cost < looped.cost / 2;
  }

  /** The cheapest read of a table or a query. */
  private JoinPlan read(Item item, List<Conjunct> conjuncts) {
    List<Object> key = List.of(item, conjuncts);
    JoinPlan plan = reads.get(key);
    if (plan == null) {
      plan =
          item instanceof TableItem table
              ? requireNonNull(new TableAccess(selectivity, table, conjuncts).cheapest(Demand.NONE))
              : read((Derived) item, conjuncts);
      reads.put(key, plan);
    }
    return plan;
  }

  /** A condition that reaches into the query is counted there, where it has statistics. */
  private JoinPlan read(Derived query, List<Conjunct> conjuncts) {
    double all = query.plan(List.of()).rows;
    JoinPlan plan = query.plan(Restrictable.Condition.among(conjuncts, query.fills()));
    List<Conjunct> uncounted = new ArrayList<>(conjuncts);
    if (plan.rows < all) {
      uncounted.removeIf(
          next -> !Restrictable.Condition.among(List.of(next), query.fills()).isEmpty());
    }
    return plan.where(conjuncts, selectivity.of(uncounted, query.fills(), all));
  }

  /** A hash join, whose table may last through all the runs of a correlated subquery. */
  private JoinPlan lookup(Item item, List<Conjunct> conjuncts, boolean hesitant, boolean lasting) {
    List<Object> key = List.of(item, conjuncts, hesitant, lasting);
    JoinPlan plan = lookups.get(key);
    if (plan == null) {
      FrameSet changing =
          lasting ? FrameSet.readBy(Lists.transform(conjuncts, next -> next.condition)) : moving;
      HashJoin join = new HashJoin(item.fills(), conjuncts, changing);
      JoinPlan input = read(item, join.own);
      if (lasting && join.key.isEmpty()) {
        plan = read(item, conjuncts);
      } else if (lasting) {
        plan = lookup(join, input, item.fills(), requireNonNull(reruns).newCache(), true);
        plan = plan.costed(plan.cost, plan.setup / UnitCost.RERUNS, plan.rows);
      } else {
        plan = lookup(join, input, item.fills(), this::newHashTable, hesitant);
      }
      // Both ways give the same rows, and must not differ by how they were counted.
      plan = plan.costed(plan.cost, plan.setup, read(item, conjuncts).rows);
      lookups.put(key, plan);
    }
    return plan;
  }

  private JoinPlan lookup(
      HashJoin join, JoinPlan input, FrameSet fills, IntSupplier newCache, boolean hesitant) {
    double rows = input.rows * selectivity.of(join.keyed, fills, input.rows);
    return join.lookup(input, rows, newCache, hesitant)
        .where(join.rest, selectivity.of(join.rest, fills, input.rows));
  }

  /** A hash join to rows that have been joined by themselves. */
  JoinPlan hashed(JoinPlan input, FrameSet fills, List<Conjunct> conjuncts) {
    HashJoin join = new HashJoin(fills, conjuncts, moving);
    JoinPlan plan = lookup(join, input.where(join.own, 1), fills, this::newHashTable, false);
    return plan.costed(plan.cost, (plan.setup + UnitCost.WHOLE_TABLE) * hashPenalty(), plan.rows);
  }

  private JoinPlan nested(LoopNest before, Item.Nested item, List<Conjunct> conjuncts, Runs runs) {
    List<Conjunct> inside = new ArrayList<>();
    List<Conjunct> open = new ArrayList<>();
    for (Conjunct conjunct : item.group.conjuncts) {
      (before.graph.isLink(conjunct) && item.kind == Item.Kind.SEMI && !conjuncts.contains(conjunct)
              ? open
              : inside)
          .add(conjunct);
    }
    List<Conjunct> after = new ArrayList<>(conjuncts);
    if (item.kind == Item.Kind.SEMI) {
      after.removeAll(inside);
    }
    boolean isTest = item.kind != Item.Kind.OUTER && open.isEmpty();
    JoinPlan inner = group(item.group, inside, runs, isTest ? Demand.ANY_ROW : Demand.NONE);
    JoinPlan narrowed = open.isEmpty() ? narrowed(before, item.group, inside) : null;
    if (narrowed != null && narrowed.total(runs.count()) < inner.total(runs.count())) {
      inner = narrowed.costed(narrowed.cost, narrowed.setup, inner.rows);
    }
    JoinPlan plan;
    if (isTest) {
      plan = test(item, inner);
    } else if (open.isEmpty()) {
      plan = inner.then(rows -> orNulls(item, rows), Math.max(1, inner.rows));
    } else {
      List<Expr> keys = new HashJoin(item.fills(), open, item.needs()).key;
      plan =
          inner.thenKept(rows -> new Distinct(rows, keys), selectivity.distinct(keys, inner.rows));
    }
    return plan.where(
        after, Math.max(LEAST_UNMATCHED, selectivity.of(after, item.fills(), inner.rows)));
  }

  /**
   * A hash join that starts from the rows before it, though they cannot change sides: their keys
   * are hashed first, and of a larger table only the matches are kept.
   */
  private @Nullable JoinPlan narrowed(LoopNest before, JoinGroup group, List<Conjunct> conjuncts) {
    if (group.items.size() != 1
        || !(group.items.get(0) instanceof TableItem table)
        || !before.canRunAside()) {
      return null;
    }
    HashJoin join = new HashJoin(table.fills(), conjuncts, moving);
    FrameSet outer = before.graph.fills(before.joined);
    HashJoin reverse = new HashJoin(outer, join.keyed, moving);
    if (reverse.key.isEmpty()) {
      return null;
    }
    JoinPlan all = read(table, join.own);
    JoinPlan keys = reverse.lookup(before.plan(false), 1, this::newHashTable, false);
    double each = all.rows * selectivity.of(join.keyed, table.fills(), 0);
    JoinPlan matches =
        new JoinPlan(
            all.cost + all.rows * UnitCost.SMALL_HASH_PROBE,
            keys.setup,
            Math.min(all.rows, each * before.rows),
            false,
            false,
            in ->
                NestedLoop.of(
                    List.of(
                        all.build(in),
                        in.shown(new Exists(keys.build(in), outer.footprint()), 1))));
    JoinPlan plan =
        join.lookup(
            matches.then(rows -> new Aside(rows, outer.footprint())),
            each,
            this::newHashTable,
            false);
    return plan.costed(plan.cost, plan.setup * hashPenalty(), each).where(join.rest, 1);
  }

  private double hashPenalty() {
    return scope.estimates().isOfSchema() ? SCHEMA_HASH_PENALTY : 1;
  }

  private JoinPlan test(Item.Nested item, JoinPlan inner) {
    double matched = inner.single() ? inner.rows : 1 - StrictMath.exp(-inner.rows);
    boolean semi = item.kind == Item.Kind.SEMI;
    return new JoinPlan(
        Demand.ANY_ROW.part(inner.cost, inner.rows),
        inner.setup,
        semi ? matched : Math.max(LEAST_UNMATCHED, 1 - matched),
        true,
        true,
        unused ->
            semi
                ? new Exists(inner.build(scope), item.fills().footprint())
                : orNulls(item, inner.build(scope)));
  }

  private Operator orNulls(Item.Nested item, Operator rows) {
    return new OrNulls(
        rows, item.fills().footprint(), scope.allocateValues(1), item.kind == Item.Kind.OUTER);
  }

  /** A nested group's rows, joined for each run or else once for all. */
  private JoinPlan group(JoinGroup group, List<Conjunct> conjuncts, Runs runs, Demand demand) {
    JoinPlan best = planner.nested(group, conjuncts, runs, demand);
    if (group.items.size() > 1 && !runs.once()) {
      best = orHashed(best, group, conjuncts, runs, demand, false);
    }
    if (group.items.size() > 1 && reruns != null && group.hasOnlyTables()) {
      best = orHashed(best, group, conjuncts, runs, demand, true);
    }
    return best;
  }

  /** The better of a plan and a hash table of the group, which may last through all the reruns. */
  private JoinPlan orHashed(
      JoinPlan known,
      JoinGroup group,
      List<Conjunct> conjuncts,
      Runs runs,
      Demand demand,
      boolean lasting) {
    FrameSet others = (lasting ? group.reads() : moving).minus(group.fills());
    HashJoin join = new HashJoin(group.fills(), conjuncts, others);
    if (group.items.stream().anyMatch(item -> item.needs().meets(others))
        || (lasting && join.key.isEmpty())) {
      return known;
    }
    JoinPlan input = planner.nested(group, join.own, Runs.ONCE, Demand.NONE);
    IntSupplier newCache = lasting ? requireNonNull(reruns).newCache() : this::newHashTable;
    JoinPlan lookup = lookup(join, input, group.fills(), newCache, false);
    double setup = lookup.setup / (lasting ? UnitCost.RERUNS : 1) + UnitCost.WHOLE_TABLE;
    JoinPlan hashed = lookup.costed(lookup.cost, setup * hashPenalty(), lookup.rows);
    return demand.total(hashed, runs) < demand.total(known, runs)
            || (!join.key.isEmpty() && isTooRisky(known, hashed, setup))
        ? hashed
        : known;
  }
}
