package io.dgcc.driver;

import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.backend.ProcedureRunner;
import io.dgcc.driver.backend.Submitter;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.value.Inputs;
import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.text.SqlText;
import io.dgcc.session.Zone;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.Literals;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Submits a procedure's calls to a connection's session. */
final class PipelinedProcedure implements Procedure {
  private final Backend backend;
  private final ProcedureRunner runner;

  PipelinedProcedure(Backend backend, String name) {
    this.backend = backend;
    this.runner = backend.procedure(qualify(name, backend.schema()));
  }

  private static QualifiedName qualify(String name, String schema) {
    if (SqlText.statement("CALL " + name).statement() instanceof Dml.Call call
        && call.routine() != null
        && call.arguments().isEmpty()) {
      List<String> names = call.routine().names;
      return new QualifiedName(
          names.size() == 1 ? schema : names.get(names.size() - 2), names.get(names.size() - 1));
    }
    throw SqlState.ROUTINE_NOT_FOUND.error(
        Literals.excerpt(name) + " is not the name of a procedure");
  }

  @Override
  public CompletableFuture<CallResult> submit(@Nullable Object @Nullable ... arguments) {
    try {
      backend.checkOpen();
      Zone zone = backend.zone();
      Pending pending = new Pending(runner, zone);
      @Nullable Object[] given = arguments == null ? new Object[1] : arguments;
      runner.submit(copy(given, zone), given.getClass() != Object[].class, pending);
      return pending;
    } catch (DbException e) {
      return CompletableFuture.failedFuture(Errors.of(e));
    } catch (SQLException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private static @Nullable Object[] copy(@Nullable Object[] arguments, Zone zone) {
    @Nullable Object[] values = new Object[arguments.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = Inputs.argument(arguments[i], zone);
    }
    return values;
  }

  private static final class Pending extends CompletableFuture<CallResult> implements Submitter {
    private final Zone zone;

    /** Null once it is answered. A thread that cancels may see either. */
    private @Nullable ProcedureRunner runner;

    private volatile boolean unwanted;

    Pending(ProcedureRunner runner, Zone zone) {
      this.runner = runner;
      this.zone = zone;
    }

    @Override
    public void succeeded(Outcome outcome) {
      runner = null;
      complete(CallAnswer.of(outcome, zone));
    }

    @Override
    public void succeeded(
        List<Parameter> parameters, @Nullable Object[] outputs, List<Rows> results) {
      runner = null;
      complete(CallAnswer.of(parameters, outputs, results, zone));
    }

    @Override
    public void failed(DbException failure) {
      runner = null;
      completeExceptionally(Errors.of(failure));
    }

    @Override
    public boolean wantsNoAnswer() {
      return unwanted;
    }

    @Override
    public boolean cancel(boolean mayInterrupt) {
      ProcedureRunner unanswered = runner;
      if (unanswered != null) {
        unwanted = true;
        unanswered.noteCancellation();
      }
      return super.cancel(mayInterrupt);
    }
  }
}
