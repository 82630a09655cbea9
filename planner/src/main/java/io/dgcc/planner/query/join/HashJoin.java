package io.dgcc.planner.query.join;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.join.HashLookup;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a source, under the conditions that concern it alone, into a hash table. */
final class HashJoin {
  private final Scope scope;
  private final Item item;
  private final FrameSet moving;
  private final List<Conjunct> own = new ArrayList<>();
  private final List<Conjunct> keyed = new ArrayList<>();
  private final List<Conjunct> rest = new ArrayList<>();
  private final List<Expr> key = new ArrayList<>();
  private final List<Expr> sought = new ArrayList<>();

  /** Sorts the conditions, given all that may change while the table lasts. */
  HashJoin(Scope scope, Item item, List<Conjunct> conjuncts, FrameSet moving) {
    this.scope = scope;
    this.item = item;
    this.moving = moving;
    FrameSet others = moving.minus(item.fills());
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
    if (equality == null || equality.comparedAs().kind() == TypeKind.ARRAY) {
      return false;
    }
    boolean leftIsOwn = FrameSet.readBy(equality.left()).meets(item.fills());
    Expr inner = leftIsOwn ? equality.left() : equality.right();
    Expr outer = leftIsOwn ? equality.right() : equality.left();
    if (FrameSet.readBy(inner).meets(others) || FrameSet.readBy(outer).meets(item.fills())) {
      return false;
    }
    key.add(Casts.coerce(inner, equality.comparedAs()));
    sought.add(Casts.coerce(outer, equality.comparedAs()));
    return true;
  }

  boolean hasKey() {
    return !key.isEmpty();
  }

  /** The look-up, with the cost of building the table and of so many runs. */
  JoinPlan plan(double runs, IntSupplier newCache) {
    JoinPlan input = AccessPath.cheapest(scope, item, own, moving, Demand.NONE);
    double rows =
        hasKey()
            ? Math.min(input.rows * Conjunct.selectivity(keyed), AccessPath.ROWS_PER_VALUE)
            : input.rows;
    Supplier<Operator> builder =
        () ->
            new HashLookup(
                input.build(),
                item.fills().footprint(),
                key,
                sought,
                newCache.getAsInt(),
                item instanceof TableItem);
    return new JoinPlan(input.cost + runs * rows, rows, input.single(), false, builder).where(rest);
  }
}
