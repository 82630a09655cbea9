package io.dgcc.planner.query.join;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.sort.SortKey;
import java.util.ArrayList;
import java.util.List;

/**
 * The order in which rows are wanted.
 *
 * @param values what the keys refer to
 * @param limited whether only the first few rows will be taken
 */
public record Demand(List<Expr> values, List<SortKey> keys, boolean limited) {
  public static final Demand NONE = new Demand(List.of(), List.of(), false);

  private static final double SORT_COST_PER_ROW = 2;
  private static final double SHARE_READ_UNDER_LIMIT = 0.05;

  /** The demand without the keys that cannot vary while only these sources move. */
  Demand within(FrameSet moving) {
    List<SortKey> varying = new ArrayList<>();
    for (SortKey key : keys) {
      Expr value = values.get(key.column());
      if (FrameSet.readBy(value).meets(moving) || Exprs.isVolatile(value)) {
        varying.add(key);
      }
    }
    return new Demand(values, varying, limited);
  }

  /** The cost of meeting the demand with rows that cost so much to make. */
  double cost(double making, double rows, boolean ordered) {
    if (keys.isEmpty()) {
      return making;
    } else if (!ordered) {
      return making + rows * SORT_COST_PER_ROW;
    }
    return limited && rows > 1 ? 1 + making * Math.max(SHARE_READ_UNDER_LIMIT, 1 / rows) : making;
  }
}
