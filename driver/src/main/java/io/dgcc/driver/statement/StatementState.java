package io.dgcc.driver.statement;

import com.google.common.primitives.Ints;
import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.backend.StatementRunner;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.error.SelfWrapper;
import io.dgcc.driver.result.JdbcResultSet;
import io.dgcc.driver.result.ResultSource;
import io.dgcc.engine.result.Rows;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The settings of a statement, and whether it is open. */
abstract class StatementState<R extends StatementRunner> implements ResultSource, SelfWrapper {
  final Backend backend;
  final R runner;
  final CursorOptions options;
  private final Connection connection;
  private volatile boolean closed;
  private int maxFieldSize;
  private int fetchSize;
  private int fetchDirection = ResultSet.FETCH_FORWARD;
  private boolean poolable = this instanceof PreparedStatement;
  private boolean closeOnCompletion;

  StatementState(Connection connection, Backend backend, R runner, CursorOptions options) {
    this.connection = connection;
    this.backend = backend;
    this.runner = runner;
    this.options = options;
  }

  /** The outcome of {@code SHUTDOWN} can still be asked for. */
  final void checkOpen() throws SQLException {
    backend.checkNotClosedByUser();
    if (closed) {
      throw Errors.closed("statement");
    }
  }

  final JdbcResultSet open(Rows rows) {
    return new JdbcResultSet(rows, backend.zone(), this, options.type(), maxFieldSize);
  }

  @Override
  public long epoch() {
    return options.holdability() == ResultSet.CLOSE_CURSORS_AT_COMMIT
        ? backend.transactionsEnded()
        : 0;
  }

  @Override
  public void close() {
    closed = true;
  }

  @Override
  public boolean isClosed() {
    return closed || backend.isClosed();
  }

  @Override
  public void cancel() throws SQLException {
    checkOpen();
    runner.cancel();
  }

  @Override
  public Connection getConnection() throws SQLException {
    checkOpen();
    return connection;
  }

  @Override
  public int getMaxFieldSize() throws SQLException {
    checkOpen();
    return maxFieldSize;
  }

  @Override
  public void setMaxFieldSize(int size) throws SQLException {
    checkOpen();
    Errors.checkNotNegative("field size", size);
    maxFieldSize = size;
  }

  @Override
  public int getMaxRows() throws SQLException {
    return Ints.saturatedCast(getLargeMaxRows());
  }

  @Override
  public long getLargeMaxRows() throws SQLException {
    checkOpen();
    return runner.maxRows();
  }

  @Override
  public void setMaxRows(int rows) throws SQLException {
    setLargeMaxRows(rows);
  }

  @Override
  public void setLargeMaxRows(long rows) throws SQLException {
    checkOpen();
    Errors.checkNotNegative("number of rows", rows);
    runner.maxRows(rows);
  }

  @Override
  public int getQueryTimeout() throws SQLException {
    checkOpen();
    return (int) TimeUnit.MILLISECONDS.toSeconds(runner.timeoutMillis());
  }

  @Override
  public void setQueryTimeout(int seconds) throws SQLException {
    checkOpen();
    Errors.checkNotNegative("timeout", seconds);
    runner.timeoutMillis(TimeUnit.SECONDS.toMillis(seconds));
  }

  @Override
  public int getFetchDirection() throws SQLException {
    checkOpen();
    return fetchDirection;
  }

  @Override
  public void setFetchDirection(int direction) throws SQLException {
    checkOpen();
    JdbcResultSet.checkFetchDirection(direction);
    fetchDirection = direction;
  }

  @Override
  public int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }

  @Override
  public void setFetchSize(int rows) throws SQLException {
    checkOpen();
    Errors.checkNotNegative("fetch size", rows);
    fetchSize = rows;
    runner.fetchSize(options.type() == ResultSet.TYPE_FORWARD_ONLY ? rows : 0);
  }

  @Override
  public int getResultSetConcurrency() throws SQLException {
    checkOpen();
    return ResultSet.CONCUR_READ_ONLY;
  }

  @Override
  public int getResultSetType() throws SQLException {
    checkOpen();
    return options.type();
  }

  @Override
  public int getResultSetHoldability() throws SQLException {
    checkOpen();
    return options.holdability();
  }

  @Override
  public boolean isPoolable() throws SQLException {
    checkOpen();
    return poolable;
  }

  @Override
  public void setPoolable(boolean on) throws SQLException {
    checkOpen();
    poolable = on;
  }

  @Override
  public boolean isCloseOnCompletion() throws SQLException {
    checkOpen();
    return closeOnCompletion;
  }

  @Override
  public void closeOnCompletion() throws SQLException {
    checkOpen();
    closeOnCompletion = true;
  }

  /** Escapes are part of the grammar, so there is nothing to turn off. */
  @Override
  public void setEscapeProcessing(boolean on) throws SQLException {
    checkOpen();
  }

  /** JDBC asks a database without positioned updates to do nothing here. */
  @Override
  public void setCursorName(String name) throws SQLException {
    checkOpen();
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    SQLWarning first = null;
    for (String note : runner.notes()) {
      SQLWarning warning = new SQLWarning(note, "01000");
      if (first == null) {
        first = warning;
      } else {
        first.setNextWarning(warning);
      }
    }
    return first;
  }

  @Override
  public void clearWarnings() throws SQLException {
    checkOpen();
    runner.clearNotes();
  }
}
