package io.dgcc.cli.session;

import com.google.common.collect.ImmutableList;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.prepare.Planner;
import io.dgcc.planner.prepare.Prepared;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.session.Runner;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A connection to a database. Failures are thrown as {@link DbException}. */
public final class Link implements AutoCloseable {
  /**
   * What a statement gave.
   *
   * @param results its result sets and then, as one row, its OUT parameters
   * @param changedRows for an INSERT, UPDATE, DELETE or MERGE; else -1
   */
  public record Outcome(List<Rows> results, long changedRows) {}

  private static final int STREAMED_ROWS = 1_000;

  private final Client client;
  private final Runner runner;
  private final Consumer<String> notes;

  /** {@code notes} hears what the user should know beside the results. */
  public Link(Client client, Consumer<String> notes) {
    this.client = client;
    this.runner = new Runner(client);
    this.notes = notes;
    client.initNotes().forEach(notes);
  }

  public Client client() {
    return client;
  }

  /** Runs one statement, in which {@code ?} may stand for an OUT parameter. */
  @CanIgnoreReturnValue
  public Outcome execute(String sql) {
    Planner.Shaped shaped = client.shape(sql);
    Prepared prepared = shaped.prepared();
    if (shaped.arguments().length == prepared.parameterCount()) {
      return run(new Command(prepared, shaped.arguments()), List.of());
    }
    Command command = new Command(prepared, new Object[prepared.parameterCount()]);
    if (prepared.statement() instanceof Control.Explain) {
      return run(command, List.of());
    }
    if (!command.isCall()
        || prepared.describe().parameters().stream()
            .anyMatch(parameter -> parameter.in() && !parameter.out())) {
      throw SqlState.PARAMETER_NOT_SET.error(
          "Here ? can only stand for an OUT parameter of a procedure");
    }
    return run(command, prepared.describe().parameters());
  }

  /** Runs a query whose rows may come a few at a time. */
  public Outcome stream(String sql) {
    runner.fetchSize(STREAMED_ROWS);
    try {
      return execute(sql);
    } finally {
      runner.fetchSize(0);
    }
  }

  /** Runs one statement with a value for each {@code ?}. */
  @CanIgnoreReturnValue
  public Outcome execute(String sql, @Nullable Object[] arguments) {
    return run(new Command(client.prepare(sql), arguments), List.of());
  }

  private Outcome run(Command command, List<Parameter> outputs) {
    Control control = command.control();
    if (control != null) {
      try {
        return new Outcome(
            Stream.ofNullable(runner.control(control, command.arguments())).toList(), -1);
      } finally {
        runner.notes().forEach(notes);
        runner.clearNotes();
      }
    }
    Call call = runner.call(command, false);
    List<Rows> results = new ArrayList<>(call.results());
    if (!outputs.isEmpty()) {
      @Nullable Object[] values = new Object[outputs.size()];
      var outcome = call.outcome();
      Arrays.setAll(values, i -> outcome.output(command.prepared().placeOf(outcome, i)));
      results.add(
          new Rows(
              outputs.stream()
                  .map(output -> ResultColumn.of(output.name(), output.type()))
                  .collect(ImmutableList.toImmutableList()),
              Collections.<@Nullable Object[]>singletonList(values)));
    }
    boolean changes =
        command.prepared().statement() instanceof Dml && !command.isQuery() && !command.isCall();
    return new Outcome(results, changes ? call.updateCount() : -1);
  }

  /** Lets statements run again after {@link #cancel}. */
  public void resume() {
    runner.begin();
  }

  /** Fails the running statement, and later ones until {@link #resume}. Any thread may call it. */
  public void cancel() {
    runner.cancel();
  }

  /** Warns if closing now would roll changes back. */
  public void warnOfRollback(Consumer<String> out) {
    if (hasUncommittedChanges()) {
      out.accept("The last transaction was not committed, so it was rolled back.");
    }
  }

  private boolean hasUncommittedChanges() {
    return !client.isClosed()
        && client.session().inTransaction()
        && client.database().engine().openTransactions().stream()
            .anyMatch(open -> open.session() == client.session().id() && open.undoRecords() > 0);
  }

  @Override
  public void close() {
    client.close();
  }
}
