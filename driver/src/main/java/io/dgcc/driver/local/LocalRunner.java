package io.dgcc.driver.local;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.driver.backend.ResultSink;
import io.dgcc.driver.backend.StatementRunner;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Control;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.session.Runner;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a statement's commands on the caller's thread. */
abstract class LocalRunner implements StatementRunner {
  final Client client;
  private final Runner runner;
  private @Nullable GeneratedKeys keys;
  private volatile @Nullable Batch runningBatch;

  LocalRunner(Client client) {
    this.client = client;
    this.runner = new Runner(client);
  }

  @Override
  public long timeoutMillis() {
    return runner.timeoutMillis();
  }

  @Override
  public void timeoutMillis(long millis) {
    runner.timeoutMillis(millis);
  }

  @Override
  public long maxRows() {
    return runner.maxRows();
  }

  @Override
  public void maxRows(long rows) {
    runner.maxRows(rows);
  }

  @Override
  public void fetchSize(int rows) {
    runner.fetchSize(rows);
  }

  @Override
  public void begin(@Nullable KeyRequest request) {
    runner.begin();
    keys = request == null ? null : new GeneratedKeys(request);
  }

  @Override
  public @Nullable Rows keys() {
    return keys == null ? null : client.standpoint().shown(keys.toRows());
  }

  @Override
  public List<String> notes() {
    return runner.notes();
  }

  @Override
  public void clearNotes() {
    runner.clearNotes();
  }

  @Override
  public void cancel() {
    runner.cancel();
    Batch running = runningBatch;
    if (running != null) {
      running.cancel();
    }
  }

  /**
   * Runs a command and adds its results. It returns the engine's call, if that may have outputs.
   */
  @CanIgnoreReturnValue
  final @Nullable Call run(Command command, Expect expect, ResultSink results) {
    check(command, expect);
    Control control = command.control();
    if (control != null) {
      Rows rows = runner.control(control, command.arguments());
      if (rows == null) {
        results.add(runner.countOf(control), false);
      } else {
        results.add(given(rows));
      }
      return null;
    }
    Command keyed = keyed(command, expect);
    if (keyed != null) {
      results.add(countOf(runner.call(keyed, true)), true);
      return null;
    }
    Call call = runner.call(command, false);
    List<Rows> sets = expect == Expect.COUNT ? List.of() : call.results();
    for (int i = 0; i < sets.size(); i++) {
      results.add(given(sets.get(i)));
    }
    if (sets.isEmpty() && expect == Expect.ROWS) {
      results.add(given(outputsAsRow(call)));
    } else if (sets.isEmpty()) {
      results.add(
          call.updateCount(), call.program().kind() == Program.Kind.UPDATE && !command.isCall());
    }
    return call;
  }

  /** What to run in place of a command whose rows go to the keys, or else null. */
  final @Nullable Command keyed(Command command, Expect expect) {
    if (GeneratedKeys.isReturning(command)) {
      if (expect != Expect.COUNT) {
        return null;
      }
      keys = keys == null ? new GeneratedKeys(null) : keys;
    }
    return keys == null ? null : keys.adapt(command, client);
  }

  /** The update count of an answered call, whose keys it keeps. */
  final long countOf(Call call) {
    if (keys != null && call.program().kind() != Program.Kind.ROUTINE) {
      keys.add(call);
    }
    return call.updateCount();
  }

  /** A result as the connection gets it. */
  private Rows given(Rows whole) {
    Rows rows = client.standpoint().shown(whole);
    long most = runner.maxRows();
    return most > 0 && rows.more() == null && rows.rows().size() > most
        ? new Rows(rows.columns(), rows.rows().subList(0, (int) most))
        : rows;
  }

  static void check(Command command, Expect expect) {
    if (expect == Expect.ROWS && !command.isQuery() && !command.isCall()) {
      throw SqlState.NOT_A_QUERY.error("The statement gives no rows; use execute or executeUpdate");
    } else if (expect == Expect.COUNT && command.isQuery() && !GeneratedKeys.isReturning(command)) {
      throw SqlState.NOT_AN_UPDATE.error("The statement is a query; use execute or executeQuery");
    }
  }

  /** What {@code executeQuery} gives for a procedure that has no result set. */
  private static Rows outputsAsRow(Call call) {
    List<Parameter> parameters = call.program().parameters();
    int[] outputs =
        IntStream.range(0, parameters.size()).filter(i -> parameters.get(i).out()).toArray();
    return new Rows(
        Arrays.stream(outputs)
            .mapToObj(i -> ResultColumn.of(parameters.get(i).name(), parameters.get(i).type()))
            .collect(toImmutableList()),
        outputs.length == 0
            ? List.of()
            : List.<@Nullable Object[]>of(
                Arrays.stream(outputs).mapToObj(call.outcome()::output).toArray()));
  }

  /** Ends an execution that had no statement in its text. */
  static void ranNothing(Expect expect, ResultSink results) {
    if (expect == Expect.ROWS) {
      throw SqlState.NOT_A_QUERY.error("The text holds no statement");
    }
    results.add(0, false);
  }

  final long[] runBatch(int size, IntFunction<List<Command>> entries, List<DbException> failures) {
    Batch running = new Batch(runner, this, size, entries, failures);
    runningBatch = running;
    if (runner.isCancelled()) {
      running.cancel();
    }
    try {
      return running.run();
    } finally {
      runningBatch = null;
    }
  }
}
