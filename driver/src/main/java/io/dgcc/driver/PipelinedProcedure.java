package io.dgcc.driver;

import io.dgcc.driver.error.Errors;
import io.dgcc.driver.value.Inputs;
import io.dgcc.engine.call.Recipient;
import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.schedule.Session;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.text.SqlText;
import io.dgcc.session.Client;
import io.dgcc.session.Zone;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.lang.ref.WeakReference;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Submits a procedure's calls to a connection's session. */
final class PipelinedProcedure implements Procedure {
  private final Client client;
  private final Plan plan;

  private final QualifiedName name;
  private volatile Shape shape;

  /**
   * The procedure under one catalogue.
   *
   * @param takesOneArray whether the one argument is an array, which Java spreads over varargs if
   *     it is an {@code Object[]}
   */
  private record Shape(WeakReference<Catalog> catalog, boolean takesOneArray) {}

  PipelinedProcedure(Client client, String name) {
    this.client = client;
    this.name = qualify(name, client.schema());
    shape = currentShape();
    plan = client.database().planner().procedure(this.name);
  }

  private Shape currentShape() {
    Catalog catalog = client.catalog();
    List<Parameter> inputs =
        client.database().planner().routine(name).parameters().stream()
            .filter(Parameter::in)
            .toList();
    return new Shape(
        new WeakReference<>(catalog),
        inputs.size() == 1
            && inputs.get(0).type().kind() == TypeKind.ARRAY
            && inputs.get(0).type().elementType().kind() != TypeKind.ARRAY);
  }

  private boolean takesOneArray() {
    if (!shape.catalog.refersTo(client.catalog())) {
      shape = currentShape();
    }
    return shape.takesOneArray;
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
      Errors.checkOpen(client);
      Zone zone = client.zone();
      Pending pending = new Pending(client.session(), zone);
      client
          .session()
          .submit(plan, copy(arguments == null ? new Object[1] : arguments, zone), pending);
      return pending;
    } catch (DbException e) {
      return CompletableFuture.failedFuture(Errors.of(e));
    } catch (SQLException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private @Nullable Object[] copy(@Nullable Object[] arguments, Zone zone) {
    @Nullable Object[] values = new Object[arguments.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = Inputs.argument(arguments[i], zone);
    }
    boolean spread =
        takesOneArray()
            && (arguments.getClass() != Object[].class
                || values.length != 1
                || !(values[0] == null || values[0] instanceof Object[]));
    return spread ? new @Nullable Object[] {Inputs.argument(arguments, zone)} : values;
  }

  private static final class Pending extends CompletableFuture<CallResult> implements Recipient {
    private final Zone zone;

    /** Null once it is answered. A thread that cancels may see either. */
    private @Nullable Session session;

    private volatile boolean unwanted;

    Pending(Session session, Zone zone) {
      this.session = session;
      this.zone = zone;
    }

    @Override
    public void succeeded(Outcome outcome) {
      session = null;
      complete(new CallAnswer(outcome, zone));
    }

    @Override
    public void failed(DbException failure) {
      session = null;
      completeExceptionally(Errors.of(failure));
    }

    @Override
    public boolean wantsNoAnswer() {
      return unwanted;
    }

    @Override
    public boolean cancel(boolean mayInterrupt) {
      Session unanswered = session;
      if (unanswered != null) {
        unwanted = true;
        unanswered.noteCancellation();
      }
      return super.cancel(mayInterrupt);
    }
  }
}
