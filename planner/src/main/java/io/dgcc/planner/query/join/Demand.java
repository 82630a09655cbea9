package io.dgcc.planner.query.join;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.condition.FrameSet;
import java.util.ArrayList;
import java.util.List;

/**
 * The order in which rows are wanted, and how many.
 *
 * @param values what the keys refer to
 * @param wanted about how many of the first rows will be taken; infinite for all
 */
public record Demand(List<Expr> values, List<SortKey> keys, double wanted) {
  public static final Demand NONE = new Demand(List.of(), List.of(), Double.POSITIVE_INFINITY);
  static final Demand ANY_ROW = new Demand(List.of(), List.of(), 1);

  boolean limited() {
    return Double.isFinite(wanted);
  }

  /** The demand without the keys that cannot vary while only these sources move. */
  Demand within(FrameSet moving) {
    List<SortKey> varying = new ArrayList<>();
    for (SortKey key : keys) {
      Expr value = values.get(key.column());
      if (FrameSet.readBy(value).meets(moving) || Exprs.isVolatile(value)) {
        varying.add(key);
      }
    }
    return new Demand(values, varying, wanted);
  }

  Demand inAnyOrder() {
    return new Demand(List.of(), List.of(), wanted);
  }

  /** What is paid of a cost if the rows come as they are wanted, and the rest are not made. */
  double part(double cost, double rows) {
    // Twice as many are counted, since the rows that pass a filter are seldom evenly spread.
    return 2 * wanted >= rows ? cost : Math.min(cost, UnitCost.SEEK + cost * 2 * wanted / rows);
  }

  /** What some runs cost whose rows come as they are wanted. */
  double total(JoinPlan plan, Runs runs) {
    return plan.setup + runs.count() * part(plan.cost, plan.rows);
  }

  /** The cost of a run that meets the demand. */
  double cost(JoinPlan plan) {
    double kept = Math.min(wanted, plan.rows);
    return plan.ordered()
        ? part(plan.cost, plan.rows)
        : plan.cost + kept * UnitCost.KEPT_ROW + (plan.rows - kept) * UnitCost.RANKED_ROW;
  }
}
