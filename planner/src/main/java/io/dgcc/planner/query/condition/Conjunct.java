package io.dgcc.planner.query.condition;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.logic.And;
import io.dgcc.engine.function.text.Like;
import io.dgcc.engine.query.join.EarlyTest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One of the conditions that a row must all meet, with what it says about columns. */
public final class Conjunct {

  public final Expr condition;
  public final FrameSet reads;

  /** Whether it must be tested last, and once for each row. */
  public final boolean isVolatile;

  public final List<Restriction> restrictions;

  /**
   * Conditions that follow from it and are tested beside it, whose share it must not count again.
   */
  final List<Conjunct> implied;

  public Conjunct(Expr condition) {
    this(condition, List.of());
  }

  public Conjunct(Expr condition, List<Conjunct> implied) {
    this(condition, implied, Exprs.isVolatile(condition));
  }

  private Conjunct(Expr condition, List<Conjunct> implied, boolean isVolatile) {
    this.implied = implied;
    this.condition = condition;
    this.reads = FrameSet.readBy(condition);
    this.isVolatile = isVolatile;
    this.restrictions = isVolatile ? List.of() : Restrictions.of(condition);
  }

  /** What raises the errors that an early test has put off. */
  public static Conjunct retest(EarlyTest test) {
    return new Conjunct(test.retest(), List.of(), true);
  }

  public static List<Conjunct> split(Expr condition) {
    List<Conjunct> conjuncts = new ArrayList<>();
    if (condition instanceof And) {
      condition.operands().forEach(operand -> conjuncts.addAll(split(operand)));
    } else if (!(condition instanceof Constant constant && Boolean.TRUE.equals(constant.value()))) {
      conjuncts.add(new Conjunct(condition));
    }
    return conjuncts;
  }

  public static List<Restriction> restrictions(List<Conjunct> conjuncts) {
    List<Restriction> all = new ArrayList<>();
    conjuncts.forEach(conjunct -> all.addAll(conjunct.restrictions));
    return all;
  }

  public static @Nullable Expr all(List<Conjunct> conjuncts) {
    return Exprs.all(Lists.transform(conjuncts, conjunct -> conjunct.condition));
  }

  public @Nullable Comparison equality() {
    return !isVolatile
            && condition instanceof Comparison comparison
            && comparison.operator() == Comparison.Operator.EQUAL
        ? comparison
        : null;
  }

  /** The columns and temporaries that must not be null for it to be true. */
  public List<Expr> strictIn() {
    List<Expr> values = new ArrayList<>();
    for (Restriction restriction : restrictions) {
      if (restriction.kind() != Restriction.Kind.NOT_DISTINCT) {
        values.add(restriction.column());
      }
    }
    if (condition instanceof Like
        || (condition instanceof Comparison test && !Exprs.acceptsNull(test))) {
      condition.operands().forEach(operand -> values.add(Exprs.uncoerced(operand)));
    }
    values.removeIf(value -> !Exprs.isField(value));
    return values;
  }
}
