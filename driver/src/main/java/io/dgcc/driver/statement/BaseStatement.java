package io.dgcc.driver.statement;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.driver.backend.StatementRunner;
import io.dgcc.driver.error.Errors;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a statement's results and its batch. One thread uses it at a time; any may cancel it.
 *
 * @param <E> an entry of the batch
 */
abstract class BaseStatement<R extends StatementRunner, E> extends StatementState<R> {
  final Results results = new Results(this);
  private @Nullable List<E> batch;

  BaseStatement(Connection connection, Backend backend, R runner, CursorOptions options) {
    super(connection, backend, runner, options);
  }

  /** Forgets the last execution. */
  final void begin(@Nullable KeyRequest request) throws SQLException {
    backend.checkOpen();
    checkOpen();
    results.clear();
    runner.begin(request);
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
    Rows keys = runner.keys();
    return results.keep(open(keys == null ? new Rows(ImmutableList.of(), List.of()) : keys));
  }

  @Override
  public void resultClosed() throws SQLException {
    if (!isClosed() && isCloseOnCompletion() && results.allClosed()) {
      close();
    }
  }

  final void addToBatch(E entry) throws SQLException {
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
    List<E> entries = batch == null ? List.of() : batch;
    batch = null;
    List<DbException> failures = new ArrayList<>();
    long[] counts = run(entries, failures);
    if (failures.isEmpty()) {
      return counts;
    }
    SQLException first = Errors.of(failures.get(0));
    BatchUpdateException failure =
        new BatchUpdateException(
            first.getMessage(), first.getSQLState(), first.getErrorCode(), counts, first);
    failure.setNextException(first);
    failures.stream().skip(1).map(Errors::of).forEach(failure::setNextException);
    throw failure;
  }

  abstract long[] run(List<E> entries, List<DbException> failures);

  @Override
  public void cancel() throws SQLException {
    super.cancel();
    results.cancel();
  }

  @Override
  public void close() {
    super.close();
    results.clear();
    batch = null;
  }
}
