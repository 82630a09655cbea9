package io.dgcc.session;

import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.Statement;
import io.dgcc.planner.prepare.Planner;
import io.dgcc.planner.prepare.Prepared;
import io.dgcc.storage.error.SqlState;
import org.jspecify.annotations.Nullable;

/** One statement with its arguments, which nobody changes afterwards. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Command(Prepared prepared, @Nullable Object[] arguments) {
  /** A statement that has no parameters. It shares its plan with texts that differ in literals. */
  public static Command of(Client client, String sql) {
    Planner.Shaped shaped = client.shape(sql);
    if (shaped.arguments().length < shaped.prepared().parameterCount()) {
      throw SqlState.PARAMETER_NOT_SET.error("A statement with ? in it needs a PreparedStatement");
    }
    return new Command(shaped.prepared(), shaped.arguments());
  }

  /** The statement, if the driver and not the engine carries it out. */
  public @Nullable Control control() {
    return prepared.statement() instanceof Control control && !isPlanned(control) ? control : null;
  }

  /** Whether the statement always gives a result set. */
  public boolean isQuery() {
    Statement statement = prepared.statement();
    return statement instanceof Dml.Query
        || statement instanceof Dml.Delta
        || isPlanned(statement)
        || (statement instanceof Control.Script script && script.file() == null);
  }

  public boolean isCall() {
    return prepared.statement() instanceof Dml.Call;
  }

  private static boolean isPlanned(Statement statement) {
    return statement instanceof Control.Explain
        || statement instanceof Control.ExplainProcedure
        || statement instanceof Control.Show;
  }
}
