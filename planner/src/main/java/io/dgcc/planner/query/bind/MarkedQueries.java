package io.dgcc.planner.query.bind;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.query.set.Repeats;
import io.dgcc.parser.ast.MarkedQuery;
import io.dgcc.planner.query.join.Demand;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.JoinPlan;
import java.util.List;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Binds a subquery with FOR UPDATE, and that of the UNIQUE predicate. */
final class MarkedQueries {
  private final Planning planning;
  private final Surroundings surroundings;

  MarkedQueries(Planning planning, Surroundings surroundings) {
    this.planning = planning;
    this.surroundings = surroundings;
  }

  Relation bind(MarkedQuery marked) {
    SqlNode query = marked.operand(0);
    return switch (marked.mark) {
      case FOR_UPDATE -> held(query, Locking.FOR_UPDATE);
      case SKIP_LOCKED -> held(query, Locking.skippingLocked(marked.of));
      case REPEATS -> repeats(query, "AND");
      case REPEATS_UNLESS_ALL_NULL -> repeats(query, "OR");
      case REPEATS_WITH_NULLS -> repeats(query, null);
    };
  }

  /** A second run could find other rows free, and so take more than the query's limit. */
  private Relation held(SqlNode query, Locking locking) {
    planning.scope.holds(locking.skipsLocked());
    Relation relation = new QueryBinder(planning, surroundings, locking).bind(query);
    JoinPlan plan = relation.rows().plan(planning.scope, Demand.NONE).built(planning.scope);
    return new Relation(
        relation.columns(), relation.values(), relation.rows().madeBy(plan, List.of()).readOnce());
  }

  /**
   * The rows that repeat an earlier one, among those in which all or any of the values are not
   * null.
   */
  private Relation repeats(SqlNode query, @Nullable String junction) {
    Relation relation = QueryBinder.bind(planning, surroundings, query).stored(planning, false);
    planning.meanings(surroundings).compared(query);
    List<Expr> values = relation.values();
    JoinGroup rows = relation.rows();
    if (junction != null && !values.isEmpty()) {
      List<Expr> present =
          values.stream().map(value -> Functions.call("IS NOT NULL", value)).toList();
      rows = rows.where(present.size() == 1 ? present.get(0) : Functions.call(junction, present));
    }
    JoinPlan all = rows.plan(planning.scope, Demand.NONE);
    JoinPlan repeats = all.thenKept(input -> new Repeats(input, values), all.rows());
    return new Relation(
        relation.columns(), values, rows.madeBy(repeats.built(planning.scope), List.of()));
  }
}
