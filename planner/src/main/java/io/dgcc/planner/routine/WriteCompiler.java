package io.dgcc.planner.routine;

import io.dgcc.engine.aggregate.Aggregates;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.routine.Change;
import io.dgcc.engine.routine.ChangingQuery;
import io.dgcc.engine.routine.NoRow;
import io.dgcc.engine.write.LastValue;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.write.DeltaScope;
import io.dgcc.planner.write.PlannedWrite;
import io.dgcc.planner.write.SyntaxTree;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Dialect;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;

/** Plans one statement that writes, with any query over the rows that it changes. */
final class WriteCompiler {
  private final ProgramScope scope;
  private final DeltaScope writes;
  private final List<Supplier<List<String>>> plans = new ArrayList<>();

  WriteCompiler(ProgramScope scope) {
    this.scope = scope;
    this.writes = new DeltaScope(scope, new TriggerCompiler(scope));
  }

  Action write(Dml statement, NoRow noRow) {
    List<Action> actions = new ArrayList<>();
    if (statement instanceof Dml.With with) {
      with.changes()
          .forEach(change -> actions.add(change(writes.plan(change, null), NoRow.IGNORE)));
    }
    actions.add(change(writes.plan(statement), noRow));
    return actions.size() == 1 ? actions.get(0) : ChangingQuery.inTurn(actions);
  }

  Query query(Dml.Delta statement) {
    List<Action> actions =
        statement.changes().stream()
            .map(change -> change(writes.plan(change, statement.query()), NoRow.IGNORE))
            .toList();
    if (statement.returning()) {
      SyntaxTree.outsideQueries(((SqlSelect) statement.query()).getSelectList())
          .forEach(this::refuseAggregate);
    }
    QueryPlanner planner = new QueryPlanner(writes);
    plans.add(planner::explain);
    try {
      return new ChangingQuery(
          ChangingQuery.inTurn(actions), planner.query(statement.query(), false));
    } catch (DbException failure) {
      if (hasOtherTables(statement.bare())
          && (failure.is(SqlState.COLUMN_NOT_FOUND) || failure.is(SqlState.TABLE_NOT_FOUND))) {
        throw SqlState.NOT_SUPPORTED.error(
            "RETURNING the columns of another table than the changed one is not supported: "
                + failure.getMessage(),
            failure);
      }
      throw failure;
    }
  }

  /** RETURNING gives one row for each that is changed. */
  private void refuseAggregate(SqlNode node) {
    if (node instanceof SqlCall call
        && Aggregates.isAggregate(call.getOperator().getName())
        && scope.routines.find(List.of(call.getOperator().getName()), scope.standpoint()) == null) {
      throw SqlText.at(
          node.getParserPosition(),
          SqlState.MISPLACED_AGGREGATE.error(
              "RETURNING takes no aggregate function; use it in a query over FINAL TABLE"));
    }
  }

  private static boolean hasOtherTables(Dml write) {
    return write instanceof Dml.Merge
        || (write instanceof Dml.Update update && update.search().from() != null)
        || (write instanceof Dml.Delete delete && delete.search().from() != null);
  }

  private Action change(PlannedWrite planned, NoRow noRow) {
    plans.add(planned.explanation());
    scope.facts.writes.set(Frame.ROW_COUNT);
    if (planned.insertsIdentity()) {
      scope.facts.writes.set(Frame.LAST_IDENTITY);
    }
    boolean kept =
        planned.insertsIdentity()
            && (scope.isPlainIn(Dialect.Mode.MYSQL) || scope.isPlainIn(Dialect.Mode.LEGACY));
    return new Change(
        kept ? LastValue.kept(planned.write()) : planned.write(), noRow, planned.insertsIdentity());
  }

  /** The plans of all that was planned, one step a line. */
  List<String> explain() {
    return plans.stream().flatMap(plan -> plan.get().stream()).toList();
  }
}
