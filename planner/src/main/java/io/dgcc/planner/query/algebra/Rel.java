package io.dgcc.planner.query.algebra;

import io.dgcc.engine.expr.Expr;
import io.dgcc.planner.query.join.Aggregation;
import io.dgcc.planner.query.join.Exprs;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.Reruns;
import io.dgcc.planner.query.join.Restrictable;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a relational expression, and how to compute each of its fields. */
record Rel(JoinGroup rows, List<Expr> fields) {
  /** One row for each group, whose fields are the keys and then the aggregates. */
  static Rel grouped(
      JoinGroup rows,
      List<Expr> keys,
      List<Aggregation> calls,
      Scope scope,
      @Nullable Reruns reruns) {
    List<DataType> types = new ArrayList<>(Exprs.types(keys));
    for (Aggregation call : calls) {
      types.add(call.function().type());
    }
    int place = scope.allocateValues(types.size());
    List<Expr> results = Exprs.temporaries(types, place);
    Restrictable groups =
        conditions ->
            Aggregation.plan(
                scope,
                rows.rerun(reruns).restrictedBy(conditions, keys, place),
                keys,
                calls,
                place);
    return new Rel(
        JoinGroup.deferred(groups, results, keys.isEmpty() ? 1 : JoinGroup.MANY_ROWS), results);
  }
}
