package io.dgcc.driver.statement;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.KeyRequest;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** The methods that run a text, in terms of one. */
interface TextExecution extends Statement {
  /** Runs the statements in a text. The first one's result becomes the current one. */
  Results executeText(String sql, Expect expect, @Nullable KeyRequest request) throws SQLException;

  private boolean any(String sql, @Nullable KeyRequest request) throws SQLException {
    return executeText(sql, Expect.ANYTHING, request).resultSet() != null;
  }

  private long update(String sql, @Nullable KeyRequest request) throws SQLException {
    return executeText(sql, Expect.COUNT, request).updateCount();
  }

  @Override
  default ResultSet executeQuery(String sql) throws SQLException {
    return requireNonNull(executeText(sql, Expect.ROWS, null).resultSet());
  }

  @Override
  default boolean execute(String sql) throws SQLException {
    return any(sql, null);
  }

  @Override
  default boolean execute(String sql, int flag) throws SQLException {
    return any(sql, KeyRequest.of(flag));
  }

  @Override
  default boolean execute(String sql, int[] places) throws SQLException {
    return any(sql, KeyRequest.of(places));
  }

  @Override
  default boolean execute(String sql, String[] names) throws SQLException {
    return any(sql, KeyRequest.of(names));
  }

  @Override
  default long executeLargeUpdate(String sql) throws SQLException {
    return update(sql, null);
  }

  @Override
  default long executeLargeUpdate(String sql, int flag) throws SQLException {
    return update(sql, KeyRequest.of(flag));
  }

  @Override
  default long executeLargeUpdate(String sql, int[] places) throws SQLException {
    return update(sql, KeyRequest.of(places));
  }

  @Override
  default long executeLargeUpdate(String sql, String[] names) throws SQLException {
    return update(sql, KeyRequest.of(names));
  }

  @Override
  default int executeUpdate(String sql) throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate(sql));
  }

  @Override
  default int executeUpdate(String sql, int flag) throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate(sql, flag));
  }

  @Override
  default int executeUpdate(String sql, int[] places) throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate(sql, places));
  }

  @Override
  default int executeUpdate(String sql, String[] names) throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate(sql, names));
  }
}
