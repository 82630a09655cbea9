package io.dgcc.planner.routine;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.query.Measured;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.query.answer.Projection;
import io.dgcc.engine.query.join.NestedLoop;
import io.dgcc.engine.routine.Cursors;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.function.Supplier;

/** EXPLAIN ANALYZE: it runs a statement, and then gives the plan in place of any rows. */
record Analysis(Action statement, List<Measured> operators, Supplier<List<String>> plan)
    implements Action {
  /** Computes a query's rows, and keeps none. */
  static Action discardRows(Query query) {
    return frame -> {
      query.run(
          frame,
          (row, columns) -> {
            for (Expr column : columns) {
              column.eval(row);
            }
            return true;
          });
      return NEXT;
    };
  }

  @Override
  public int run(Frame frame) {
    operators.forEach(Measured::reset);
    statement.run(frame);
    Expr text = new Constant(DataType.VARCHAR, String.join("\n", plan.get()));
    Query row = new Projection(Explaining.COLUMNS, NestedLoop.of(List.of()), List.of(text));
    return Cursors.returnRows(row, true).run(frame);
  }
}
