package io.dgcc.planner.query.algebra;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.Numbered;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.join.Demand;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.JoinPlan;
import io.dgcc.planner.scope.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How a block that reads {@code ROWNUM} numbers its rows: after the joins and the other conditions.
 *
 * @param order columns in whose order the rows are numbered if an index gives it, as in H2
 * @param holding what is done to the rows before they are numbered
 */
public record Numbering(
    Temporary number, List<Term> order, List<SortKey> keys, UnaryOperator<JoinGroup> holding) {
  JoinGroup of(JoinGroup all, @Nullable Expr where, Scope scope) {
    JoinGroup rows = all;
    List<Conjunct> bounds = new ArrayList<>();
    List<Conjunct> tests = new ArrayList<>();
    for (Conjunct conjunct : where == null ? List.<Conjunct>of() : Conjunct.split(where)) {
      if (!conjunct.reads.meets(FrameSet.readBy(number))) {
        rows = rows.where(conjunct.condition);
      } else {
        (conjunct.isVolatile || conjunct.reads.meets(all.fills()) ? tests : bounds).add(conjunct);
      }
    }
    Demand demand = new Demand(Term.toExprs(order, Map.of()), keys, Double.POSITIVE_INFINITY);
    JoinPlan numbered =
        holding
            .apply(rows)
            .plan(scope, demand)
            .then(
                input ->
                    new Numbered(input, Conjunct.all(bounds), Conjunct.all(tests), number.place()));
    return rows.madeBy(numbered.built(scope), List.of(number));
  }
}
