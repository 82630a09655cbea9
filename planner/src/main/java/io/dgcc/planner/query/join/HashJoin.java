package io.dgcc.planner.query.join;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.join.HashLookup;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.FrameSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Sorts the conditions on a source that is read into a hash table by when they can be tested. */
final class HashJoin {
  /** Those that concern it alone, and are tested as the table is filled. */
  final List<Conjunct> own = new ArrayList<>();

  /** The equalities that the table is keyed by. */
  final List<Conjunct> keyed = new ArrayList<>();

  final List<Conjunct> rest = new ArrayList<>();

  /** The source's side of each of those equalities. */
  final List<Expr> key = new ArrayList<>();

  private final List<Expr> sought = new ArrayList<>();
  private final FrameSet fills;

  /** Sorts the conditions, given all that may change while the table lasts. */
  HashJoin(FrameSet fills, List<Conjunct> conjuncts, FrameSet moving) {
    this.fills = fills;
    FrameSet others = moving.minus(fills);
    for (Conjunct conjunct : conjuncts) {
      if (!conjunct.isVolatile && !conjunct.reads.meets(others)) {
        own.add(conjunct);
      } else {
        (addKey(conjunct.equality(), others) ? keyed : rest).add(conjunct);
      }
    }
  }

  /** Adds the sides of an equality between this source and the others, if that is what it is. */
  private boolean addKey(@Nullable Comparison equality, FrameSet others) {
    if (equality == null || equality.comparedAs().kind().hasParts()) {
      return false;
    }
    boolean leftIsOwn = FrameSet.readBy(equality.left()).meets(fills);
    Expr inner = leftIsOwn ? equality.left() : equality.right();
    Expr outer = leftIsOwn ? equality.right() : equality.left();
    if (FrameSet.readBy(inner).meets(others) || FrameSet.readBy(outer).meets(fills)) {
      return false;
    }
    key.add(Casts.coerce(inner, equality.comparedAs()));
    sought.add(Casts.coerce(outer, equality.comparedAs()));
    return true;
  }

  /**
   * The look-up by key, which gives so many rows.
   *
   * @param input the rows that meet the source's own conditions
   * @param hesitant whether to fill the table only once a few runs have shown that it will pay
   */
  JoinPlan lookup(JoinPlan input, double rows, IntSupplier newCache, boolean hesitant) {
    return new JoinPlan(
        (key.isEmpty() ? 0 : UnitCost.HASH_PROBE) + rows * UnitCost.ROW,
        input.total(1) + input.rows * UnitCost.KEPT_ROW,
        rows,
        input.single(),
        false,
        scope ->
            new HashLookup(
                input.build(scope), fills.footprint(), key, sought, newCache.getAsInt(), hesitant));
  }
}
