package io.dgcc.driver.local;

import io.dgcc.driver.backend.ProcedureRunner;
import io.dgcc.driver.backend.Submitter;
import io.dgcc.engine.call.Recipient;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Plan;
import io.dgcc.session.Client;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.TypeKind;
import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Submits a procedure's calls to a connection's session. */
public final class LocalProcedure implements ProcedureRunner {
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

  LocalProcedure(Client client, QualifiedName name) {
    this.client = client;
    this.name = name;
    shape = currentShape();
    plan = client.procedure(name);
  }

  public QualifiedName name() {
    return name;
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

  @Override
  public void submit(@Nullable Object[] arguments, boolean ofOneClass, Submitter submitter) {
    handIn(arguments, ofOneClass, submitter);
  }

  /** The same, for whoever takes only the engine's answers. */
  public void handIn(@Nullable Object[] arguments, boolean ofOneClass, Recipient recipient) {
    boolean spread =
        takesOneArray()
            && (ofOneClass
                || arguments.length != 1
                || !(arguments[0] == null || arguments[0] instanceof Object[]));
    client.transactions().mayBegin();
    client
        .session()
        .submit(plan, spread ? new Object[] {asElements(arguments)} : arguments, recipient);
  }

  private static @Nullable Object[] asElements(@Nullable Object[] arguments) {
    Conversions.checkCardinality(arguments.length);
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i] instanceof Integer number) {
        arguments[i] = number.longValue();
      }
    }
    return arguments;
  }

  @Override
  public void noteCancellation() {
    client.session().noteCancellation();
  }
}
