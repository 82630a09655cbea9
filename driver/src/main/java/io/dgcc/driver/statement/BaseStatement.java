package io.dgcc.driver.statement;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.error.Errors;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Control;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a statement's commands and keeps their results. One thread uses it at a time; any may cancel
 * it.
 */
abstract class BaseStatement extends StatementState {
  /** What the method that the user called must return. */
  enum Expect {
    ANYTHING,
    ROWS,
    COUNT
  }

  final Results results = new Results(this);
  private @Nullable GeneratedKeys keys;
  private @Nullable List<Batch.Entry> batch;
  private volatile @Nullable Batch runningBatch;

  BaseStatement(Connection connection, Client client, CursorOptions options) {
    super(connection, client, options);
  }

  /** Forgets the last execution. */
  final void begin(@Nullable KeyRequest request) throws SQLException {
    Errors.checkOpen(client);
    checkOpen();
    results.clear();
    runner.begin();
    keys = request == null ? null : new GeneratedKeys(request);
  }

  /**
   * Runs a command and adds its results. It returns the engine's call, if that may have outputs.
   */
  @CanIgnoreReturnValue
  final @Nullable Call run(Command command, Expect expect) {
    check(command, expect);
    Control control = command.control();
    if (control != null) {
      Rows rows = runner.control(control, command.arguments());
      if (rows == null) {
        results.add(0);
      } else {
        results.add(rows);
      }
      return null;
    }
    Command keyed = keys == null ? null : keys.adapt(command, client);
    if (keyed != null) {
      results.add(requireNonNull(keys).add(runner.call(keyed, true)));
      return null;
    }
    Call call = runner.call(command, false);
    List<Rows> sets = expect == Expect.COUNT ? List.of() : call.results();
    for (int i = 0; i < sets.size(); i++) {
      results.add(sets.get(i));
    }
    if (sets.isEmpty() && expect == Expect.ROWS) {
      results.add(outputsAsRow(call));
    } else if (sets.isEmpty()) {
      results.add(call.updateCount());
    }
    return call;
  }

  static void check(Command command, Expect expect) {
    if (expect == Expect.ROWS && !command.isQuery() && !command.isCall()) {
      throw SqlState.NOT_A_QUERY.error("The statement gives no rows; use execute or executeUpdate");
    } else if (expect == Expect.COUNT && command.isQuery()) {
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
  final void ranNothing(Expect expect) {
    if (expect == Expect.ROWS) {
      throw SqlState.NOT_A_QUERY.error("The text holds no statement");
    }
    results.add(0);
  }

  final SQLException failed(DbException failure) {
    results.clear();
    return Errors.of(failure);
  }

  @Override
  public @Nullable ResultSet getResultSet() throws SQLException {
    checkOpen();
    return results.resultSet();
  }

  @Override
  public int getUpdateCount() throws SQLException {
    return Ints.saturatedCast(getLargeUpdateCount());
  }

  @Override
  public long getLargeUpdateCount() throws SQLException {
    checkOpen();
    return results.updateCount();
  }

  @Override
  public boolean getMoreResults() throws SQLException {
    return getMoreResults(CLOSE_CURRENT_RESULT);
  }

  @Override
  public boolean getMoreResults(int mode) throws SQLException {
    checkOpen();
    if (mode != CLOSE_CURRENT_RESULT && mode != KEEP_CURRENT_RESULT && mode != CLOSE_ALL_RESULTS) {
      throw Errors.invalid("argument of getMoreResults", mode);
    }
    results.advance(mode);
    return results.resultSet() != null;
  }

  @Override
  public ResultSet getGeneratedKeys() throws SQLException {
    checkOpen();
    return results.keep(
        open(keys == null ? new Rows(ImmutableList.of(), List.of()) : keys.toRows()));
  }

  @Override
  public void resultClosed() throws SQLException {
    if (!isClosed() && isCloseOnCompletion() && results.allClosed()) {
      close();
    }
  }

  final void addToBatch(Batch.Entry entry) throws SQLException {
    checkOpen();
    if (batch == null) {
      batch = new ArrayList<>();
    }
    batch.add(entry);
  }

  @Override
  public void clearBatch() throws SQLException {
    checkOpen();
    batch = null;
  }

  @Override
  public int[] executeBatch() throws SQLException {
    return Arrays.stream(executeLargeBatch()).mapToInt(Ints::saturatedCast).toArray();
  }

  final long[] runBatch(@Nullable KeyRequest request) throws SQLException {
    begin(request);
    Batch running = new Batch(runner, keys, batch == null ? List.of() : batch);
    batch = null;
    runningBatch = running;
    try {
      return running.run();
    } finally {
      runningBatch = null;
    }
  }

  @Override
  public void cancel() throws SQLException {
    super.cancel();
    results.cancel();
    Batch running = runningBatch;
    if (running != null) {
      running.cancel();
    }
  }

  @Override
  public void close() {
    super.close();
    results.clear();
    batch = null;
    keys = null;
  }
}
