package io.dgcc.planner.query.join;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.logic.And;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One of the conditions that a row must all meet, with what it says about columns. */
final class Conjunct {
  private static final double EQUALITY_SELECTIVITY = 0.1;
  private static final double OTHER_SELECTIVITY = 0.5;

  final Expr condition;
  final FrameSet reads;
  final boolean isVolatile;
  final List<Restriction> restrictions;

  Conjunct(Expr condition) {
    this.condition = condition;
    this.reads = FrameSet.readBy(condition);
    this.isVolatile = Exprs.isVolatile(condition);
    this.restrictions = isVolatile ? List.of() : Restrictions.of(condition);
  }

  static List<Conjunct> split(Expr condition) {
    List<Conjunct> conjuncts = new ArrayList<>();
    if (condition instanceof And) {
      condition.operands().forEach(operand -> conjuncts.addAll(split(operand)));
    } else if (!(condition instanceof Constant constant && Boolean.TRUE.equals(constant.value()))) {
      conjuncts.add(new Conjunct(condition));
    }
    return conjuncts;
  }

  static @Nullable Expr all(List<Conjunct> conjuncts) {
    return Exprs.all(Lists.transform(conjuncts, conjunct -> conjunct.condition));
  }

  /** About what share of rows meets them all. */
  static double selectivity(List<Conjunct> conjuncts) {
    double share = 1;
    for (Conjunct conjunct : conjuncts) {
      share *= conjunct.equality() != null ? EQUALITY_SELECTIVITY : OTHER_SELECTIVITY;
    }
    return share;
  }

  @Nullable Comparison equality() {
    return !isVolatile
            && condition instanceof Comparison comparison
            && comparison.operator() == Comparison.Operator.EQUAL
        ? comparison
        : null;
  }

  /** Whether it cannot be true while these sources stand on their rows of nulls. */
  boolean rejectsNulls(FrameSet sources) {
    for (Restriction restriction : restrictions) {
      if (restriction.kind() != Restriction.Kind.NOT_DISTINCT
          && FrameSet.ofSlot(restriction.column().slot()).meets(sources)) {
        return true;
      }
    }
    return false;
  }
}
