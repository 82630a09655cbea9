package io.dgcc.planner.query.algebra;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.window.Window;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.Reruns;
import io.dgcc.planner.scope.Scope;
import java.util.List;
import org.apache.calcite.sql.SqlSelect;
import org.jspecify.annotations.Nullable;

/**
 * One SELECT whose names are bound, without DISTINCT, ORDER BY and LIMIT.
 *
 * @param groupBy null if the rows are not grouped
 */
public record Block(
    From from,
    @Nullable Term where,
    @Nullable List<Term> groupBy,
    @Nullable Term having,
    List<Term> values) {
  /**
   * A block's rows, with the order of their joins still open.
   *
   * @param windows the window functions that the values read, which are not yet computed
   */
  public record Converted(JoinGroup rows, List<Expr> values, List<Window.Call> windows) {}

  /** Has Calcite validate the block and convert it to relational algebra, unless that is plain. */
  public Converted convert(Scope scope, @Nullable Reruns reruns) {
    Converted plain = SingleSource.convert(this, scope, reruns);
    if (plain != null) {
      return plain;
    }
    Metadata.loadAhead();
    BlockWriter writer = new BlockWriter();
    SqlSelect select = writer.write(this);
    return new AlgebraReader(scope, reruns)
        .read(Calcite.convert(select, writer.tables()), values.size());
  }
}
