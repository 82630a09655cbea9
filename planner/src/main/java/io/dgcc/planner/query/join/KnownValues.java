package io.dgcc.planner.query.join;

import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.query.access.ColumnRead;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Carries a column's fixed value over to the columns that are joined to it, so that {@code a.w = ?
 * AND b.w = a.w} gives both tables a conflict key that is known when the call is bound.
 */
final class KnownValues {
  static final KnownValues NONE = new KnownValues(List.of());

  private final List<Restriction> fixed;

  private KnownValues(List<Restriction> fixed) {
    this.fixed = fixed;
  }

  /**
   * Rewrites the conditions in place, and returns all that is known where they hold.
   *
   * @param moving every source of the FROM clause
   */
  KnownValues spread(List<Conjunct> conjuncts, FrameSet moving) {
    KnownValues known = new KnownValues(new ArrayList<>(fixed));
    conjuncts.forEach(conjunct -> known.learn(conjunct, moving));
    for (boolean changed = !known.fixed.isEmpty(); changed; ) {
      changed = false;
      for (int i = 0; i < conjuncts.size(); i++) {
        Conjunct better = known.rewrite(conjuncts.get(i), moving);
        if (better != null) {
          conjuncts.set(i, better);
          known.learn(better, moving);
          changed = true;
        }
      }
    }
    return known;
  }

  private void learn(Conjunct conjunct, FrameSet moving) {
    for (Restriction next : conjunct.restrictions) {
      if (next.kind() == Restriction.Kind.EQUAL
          && next.exact()
          && !next.reads().meets(moving)
          && Restrictions.sameOrder(next.column().type(), next.value().type())) {
        fixed.add(next);
      }
    }
  }

  private @Nullable Conjunct rewrite(Conjunct conjunct, FrameSet moving) {
    Comparison equality = conjunct.equality();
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
}
