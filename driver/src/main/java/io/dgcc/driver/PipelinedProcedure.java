package io.dgcc.driver;

import io.dgcc.driver.database.Client;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.value.Inputs;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.schedule.Call;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.prepare.Planner;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Submits a procedure's calls to a connection's session. */
final class PipelinedProcedure implements Procedure {
  private final Client client;
  private final Plan plan;

  /**
   * Whether the one argument is an array, which Java spreads over varargs if it is an {@code
   * Object[]}.
   */
  private final boolean takesOneArray;

  PipelinedProcedure(Client client, String name) {
    this.client = client;
    Planner planner = client.database().planner();
    QualifiedName qualified = qualify(name, client.schema());
    List<Parameter> inputs =
        planner.routine(qualified).parameters().stream().filter(Parameter::in).toList();
    takesOneArray =
        inputs.size() == 1
            && inputs.get(0).type().kind() == TypeKind.ARRAY
            && inputs.get(0).type().elementType().kind() != TypeKind.ARRAY;
    plan = planner.procedure(qualified);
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
      client.checkOpen();
      ZoneId zone = client.zone();
      Call call = new Call(plan, copy(arguments == null ? new Object[1] : arguments, zone));
      Pending pending = new Pending(call, zone);
      client.session().submit(call, pending);
      return pending;
    } catch (DbException e) {
      return CompletableFuture.failedFuture(Errors.of(e));
    } catch (SQLException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private @Nullable Object[] copy(@Nullable Object[] arguments, ZoneId zone) {
    @Nullable Object[] values = new Object[arguments.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = Inputs.argument(arguments[i], zone);
    }
    boolean spread =
        takesOneArray
            && (arguments.getClass() != Object[].class
                || values.length != 1
                || !(values[0] == null || values[0] instanceof Object[]));
    return spread ? new @Nullable Object[] {Inputs.argument(arguments, zone)} : values;
  }

  private static final class Pending extends CompletableFuture<CallResult>
      implements Consumer<Call> {
    private final ZoneId zone;

    /** Null once it is answered. A thread that cancels may see either. */
    private @Nullable Call call;

    Pending(Call call, ZoneId zone) {
      this.call = call;
      this.zone = zone;
    }

    @Override
    public void accept(Call answered) {
      call = null;
      DbException failure = answered.failure();
      if (failure == null) {
        complete(new CallAnswer(answered.outcome(), zone));
      } else {
        completeExceptionally(Errors.of(failure));
      }
    }

    @Override
    public boolean cancel(boolean mayInterrupt) {
      Call unanswered = call;
      if (unanswered != null) {
        unanswered.cancel();
      }
      return super.cancel(mayInterrupt);
    }
  }
}
