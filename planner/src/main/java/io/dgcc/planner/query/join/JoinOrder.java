package io.dgcc.planner.query.join;

import io.dgcc.planner.query.calcite.JoinRule;
import io.dgcc.planner.query.calcite.Shape;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Has Calcite order the sources that some loops have not joined yet. Its cost of a tree is that of
 * the best loops for it: either side of a join may lead, and the other is sought or hashed.
 */
final class JoinOrder implements JoinRule.Costs {
  /**
   * The rule's time grows with the cube of its sources, so more than this are ordered in rounds.
   */
  private static final int MOST_AT_ONCE = 10;

  private static final int ROUND = 5;

  private final LoopNest start;

  /** Orders the joins that are hashed whole. It is null where the group's rows may change. */
  private final @Nullable JoinOrder sides;

  private final Map<Shape, Optional<LoopNest>> best = new HashMap<>();

  /** The orders of what follows {@code start}, and of the hashed joins that start from nothing. */
  private JoinOrder(LoopNest start, @Nullable LoopNest nothing) {
    this.start = start;
    this.sides =
        nothing == null ? null : start.equals(nothing) ? this : new JoinOrder(nothing, nothing);
  }

  /** Whether Calcite has a choice of trees for the graph. */
  static boolean asksCalcite(JoinGraph graph) {
    return graph.items.size() > 2;
  }

  /**
   * All the loops, or null if none give the demanded order.
   *
   * @param nothing no loops and no demand, if joins may be hashed whole
   */
  static @Nullable LoopNest complete(LoopNest start, @Nullable LoopNest nothing) {
    LoopNest loops = start;
    boolean inRounds = start.graph.items.size() > MOST_AT_ONCE;
    while (loops != null && !loops.remaining().isEmpty()) {
      BitSet round = loops.remaining();
      LoopNest plain = cheapestNext(loops, round, inRounds ? ROUND : 1);
      if (plain == null) {
        return null;
      } else if (inRounds) {
        round.and(plain.joined);
      }
      LoopNest chosen = new JoinOrder(loops, nothing).order(round);
      loops = chosen != null ? chosen : cheapestNext(loops, round, round.cardinality());
    }
    return loops;
  }

  private @Nullable LoopNest order(BitSet sources) {
    int first = sources.nextSetBit(0);
    Shape last = new Shape.Leaf(sources.length() - 1);
    if (sources.cardinality() <= 2) {
      return best(first == last.first() ? last : Shape.Pair.of(new Shape.Leaf(first), last));
    }
    LoopNest cheapest = null;
    for (Shape tree :
        JoinRule.trees(sources.stream().boxed().toList(), start.graph.links(sources), this)) {
      cheapest = cheaper(cheapest, best(tree));
    }
    return cheapest;
  }

  @Override
  public double cost(Shape tree) {
    LoopNest loops = best(tree);
    return loops == null ? Double.POSITIVE_INFINITY : loops.total();
  }

  @Override
  public double rows(Shape tree) {
    LoopNest loops = sides == null ? best(tree) : sides.best(tree);
    return loops == null ? 1 : loops.rows;
  }

  private @Nullable LoopNest best(Shape tree) {
    Optional<LoopNest> known = best.get(tree);
    if (known == null) {
      known =
          Optional.ofNullable(
              tree instanceof Shape.Pair join
                  ? cheaper(follow(join.left(), join.right()), follow(join.right(), join.left()))
                  : start.then(tree.first()));
      best.put(tree, known);
    }
    return known.orElse(null);
  }

  private @Nullable LoopNest follow(Shape leader, Shape follower) {
    LoopNest outer = best(leader);
    if (outer == null) {
      return null;
    }
    BitSet sources = new BitSet();
    collect(follower, sources);
    LoopNest side = sides != null && follower instanceof Shape.Pair ? sides.best(follower) : null;
    return cheaper(
        cheapestNext(outer, sources, sources.cardinality()),
        side == null ? null : outer.thenHashed(side));
  }

  private static void collect(Shape tree, BitSet sources) {
    if (tree instanceof Shape.Pair join) {
      collect(join.left(), sources);
      collect(join.right(), sources);
    } else {
      sources.set(tree.first());
    }
  }

  /** The loops and then up to so many of these sources, taking the cheapest each time. */
  private static @Nullable LoopNest cheapestNext(LoopNest before, BitSet sources, int count) {
    LoopNest loops = before;
    for (int taken = 0; loops != null && taken < Math.min(count, sources.cardinality()); taken++) {
      LoopNest next = null;
      for (int item = sources.nextSetBit(0); item >= 0; item = sources.nextSetBit(item + 1)) {
        next = loops.joined.get(item) ? next : cheaper(next, loops.then(item));
      }
      loops = next;
    }
    return loops;
  }

  private static @Nullable LoopNest cheaper(@Nullable LoopNest first, @Nullable LoopNest second) {
    return first == null || (second != null && second.total() < first.total()) ? second : first;
  }
}
