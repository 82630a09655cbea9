package io.dgcc.planner.query.join;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.source.ListedRows;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.storage.type.TypeKind;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rows of a system table, whose values lie in the frame from {@code place} on. */
public record SystemRows(SystemTable table, int place) implements Restrictable {
  @Override
  public JoinPlan plan(List<Condition> conditions) {
    for (SystemTable.Key key : table.keys()) {
      Expr name = sought(key.nameColumn(), conditions);
      if (name != null) {
        Expr schema = sought(key.schemaColumn(), conditions);
        return listed(
            table.name() + " by " + table.columns().get(key.nameColumn()).name(),
            frame ->
                name.eval(frame) instanceof String wanted
                    ? key.search().rows(schema == null ? null : (String) schema.eval(frame), wanted)
                    : List.of(),
            JoinGroup.FEW_ROWS);
      }
    }
    return listed(table.name().toString(), table.rows(), JoinGroup.MANY_ROWS);
  }

  /**
   * A later release may list other rows, so a replay must not read them, unless they are a write's.
   */
  private JoinPlan listed(
      String name, Function<Frame, List<@Nullable Object[]>> rows, double count) {
    return JoinPlan.of(
        new ListedRows(
            name,
            frame -> {
              if (!table.name().name().startsWith(Dml.Delta.TABLE)) {
                frame.dependOnHost();
              }
              return rows.apply(frame);
            },
            place),
        count);
  }

  /** The text that a column must equal. Other types of text match more than their own spelling. */
  private @Nullable Expr sought(int column, List<Condition> conditions) {
    for (Condition condition : conditions) {
      if (condition.place() == place + column
          && condition.operator().equals("=")
          && condition.operands().get(0).type().kind() == TypeKind.VARCHAR) {
        return condition.operands().get(0);
      }
    }
    return null;
  }
}
