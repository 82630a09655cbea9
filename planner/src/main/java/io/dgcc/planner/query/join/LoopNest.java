package io.dgcc.planner.query.join;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.query.join.NestedLoop;
import io.dgcc.planner.query.condition.Conjunct;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some sources of a group as nested loops, in an order that has been chosen. It is immutable. */
final class LoopNest {
  /** How many rows are made for each that a limit takes, since later loops may drop some. */
  private static final double MADE_PER_WANTED = 20;

  final JoinGraph graph;
  final BitSet joined;
  final double rows;
  private final Steps steps;

  /** How often the group is run. */
  private final Runs runs;

  private final ImmutableList<JoinPlan> loops;
  private final double cost;
  private final double setup;
  private final boolean single;

  /** What the loops have yet to give. A loop that would spoil the order is refused. */
  private final Demand demand;

  /** No loop yet, but for the test of the conditions that need none. */
  LoopNest(Steps steps, JoinGraph graph, Runs runs, Demand demand) {
    this.steps = steps;
    this.graph = graph;
    this.runs = runs;
    this.demand = demand;
    this.joined = new BitSet();
    this.loops =
        graph.early.isEmpty()
            ? ImmutableList.of()
            : ImmutableList.of(Steps.ONE_ROW.where(graph.early, 1));
    this.rows = 1;
    this.cost = 0;
    this.setup = 0;
    this.single = true;
  }

  private LoopNest(LoopNest before, BitSet added, JoinPlan loop) {
    steps = before.steps;
    graph = before.graph;
    runs = before.runs;
    joined = (BitSet) before.joined.clone();
    joined.or(added);
    loops = ImmutableList.<JoinPlan>builder().addAll(before.loops).add(loop).build();
    single = before.single && loop.single();
    rows = Math.min(UnitCost.MOST_ROWS, Math.max(single ? 0 : 1, before.rows * loop.rows));
    cost = before.cost + before.rows * (loop.cost + loop.rows * UnitCost.ROW);
    setup = before.setup + loop.setup;
    demand =
        single && !before.demand.keys().isEmpty()
            ? before.demand.within(graph.fills(remaining()))
            : before.demand.inAnyOrder();
  }

  BitSet remaining() {
    BitSet remaining = (BitSet) joined.clone();
    remaining.flip(0, graph.items.size());
    return remaining;
  }

  /** These loops and then the best over one more source; null if that cannot come next. */
  @Nullable LoopNest then(int item) {
    if (!graph.mayFollow(item, joined)) {
      return null;
    }
    BitSet added = new BitSet();
    added.set(item);
    JoinPlan loop = steps.best(this, graph.items.get(item), graph.testedAt(joined, added), demand);
    return loop == null ? null : new LoopNest(this, added, loop);
  }

  /** These loops and then a look-up among the rows of others, which are joined by themselves. */
  @Nullable LoopNest thenHashed(LoopNest side) {
    if (!demand.keys().isEmpty() || nextRuns().once()) {
      return null;
    }
    List<Conjunct> conjuncts = graph.testedAt(joined, side.joined);
    return new LoopNest(
        this, side.joined, steps.hashed(side.plan(false), graph.fills(side.joined), conjuncts));
  }

  /**
   * Whether the loops may be run a second time while they stand on a row, and give the same rows.
   */
  boolean canRunAside() {
    return runs.once()
        && !single
        && setup == 0
        && joined.stream().allMatch(item -> graph.items.get(item) instanceof TableItem);
  }

  Runs nextRuns() {
    return runs.times(Math.min(rows, demand.wanted() * MADE_PER_WANTED), single);
  }

  /** What all the runs cost. */
  double total() {
    return setup + runs.count() * demand.part(cost, rows);
  }

  JoinPlan plan(boolean ordered) {
    return new JoinPlan(
        cost,
        setup,
        rows,
        single,
        ordered,
        scope -> NestedLoop.of(loops.stream().map(loop -> loop.build(scope)).toList()));
  }
}
