package io.dgcc.driver;

import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.error.SelfWrapper;
import io.dgcc.driver.result.JdbcArray;
import io.dgcc.driver.statement.CursorOptions;
import io.dgcc.driver.statement.JdbcCallableStatement;
import io.dgcc.driver.statement.JdbcPreparedStatement;
import io.dgcc.driver.statement.PlainStatement;
import io.dgcc.driver.value.JdbcBlob;
import io.dgcc.driver.value.JdbcClob;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Statement;
import java.sql.Struct;
import org.jspecify.annotations.Nullable;

/** The part of a connection that makes statements and values, and what they inherit from it. */
abstract class ConnectionFactories implements DgccConnection, SelfWrapper {
  private static final int WARNINGS_KEPT = 16;

  final Backend backend;
  private volatile CursorOptions usual =
      new CursorOptions(ResultSet.TYPE_FORWARD_ONLY, ResultSet.HOLD_CURSORS_OVER_COMMIT);
  private @Nullable SQLWarning warnings;
  private int warningCount;

  ConnectionFactories(Backend backend) {
    this.backend = backend;
    backend.warnings().forEach(this::warn);
  }

  private synchronized void warn(String message) {
    SQLWarning warning = new SQLWarning(message, "01000");
    if (warnings == null) {
      warnings = warning;
      warningCount = 1;
    } else if (warningCount < WARNINGS_KEPT) {
      warnings.setNextWarning(warning);
      warningCount++;
    }
  }

  @Override
  public synchronized @Nullable SQLWarning getWarnings() throws SQLException {
    backend.checkOpen();
    return warnings;
  }

  @Override
  public synchronized void clearWarnings() throws SQLException {
    backend.checkOpen();
    warnings = null;
  }

  @Override
  public int getHoldability() throws SQLException {
    backend.checkOpen();
    return usual.holdability();
  }

  @Override
  public void setHoldability(int holdability) throws SQLException {
    usual = options(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY, holdability);
  }

  private CursorOptions options(int type, int concurrency, int holdability) throws SQLException {
    backend.checkOpen();
    CursorOptions options = CursorOptions.nearest(type, concurrency, holdability);
    if (options.type() != type || concurrency != ResultSet.CONCUR_READ_ONLY) {
      warn("Result sets are read-only, and do not see later changes");
    }
    return options;
  }

  @Override
  public Statement createStatement() throws SQLException {
    backend.checkOpen();
    return new PlainStatement(this, backend, usual);
  }

  @Override
  public Statement createStatement(int type, int concurrency) throws SQLException {
    return createStatement(type, concurrency, getHoldability());
  }

  @Override
  public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
    return new PlainStatement(this, backend, options(type, concurrency, holdability));
  }

  private PreparedStatement prepare(String sql, CursorOptions options, @Nullable KeyRequest keys)
      throws SQLException {
    backend.checkOpen();
    return Errors.translate(() -> new JdbcPreparedStatement(this, backend, options, sql, keys));
  }

  @Override
  public PreparedStatement prepareStatement(String sql) throws SQLException {
    return prepare(sql, usual, null);
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int type, int concurrency)
      throws SQLException {
    return prepareStatement(sql, type, concurrency, getHoldability());
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
      throws SQLException {
    return prepare(sql, options(type, concurrency, holdability), null);
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int flag) throws SQLException {
    return prepare(sql, usual, KeyRequest.of(flag));
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int[] places) throws SQLException {
    return prepare(sql, usual, KeyRequest.of(places));
  }

  @Override
  public PreparedStatement prepareStatement(String sql, String[] names) throws SQLException {
    return prepare(sql, usual, KeyRequest.of(names));
  }

  @Override
  public CallableStatement prepareCall(String sql) throws SQLException {
    return prepareCall(sql, ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
  }

  @Override
  public CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
    return prepareCall(sql, type, concurrency, getHoldability());
  }

  @Override
  public CallableStatement prepareCall(String sql, int type, int concurrency, int holdability)
      throws SQLException {
    CursorOptions options = options(type, concurrency, holdability);
    return Errors.translate(() -> new JdbcCallableStatement(this, backend, options, sql));
  }

  @Override
  public Procedure procedure(String name) throws SQLException {
    backend.checkOpen();
    return Errors.translate(() -> new PipelinedProcedure(backend, name));
  }

  @Override
  public Blob createBlob() throws SQLException {
    backend.checkOpen();
    return new JdbcBlob(new byte[0]);
  }

  @Override
  public Clob createClob() throws SQLException {
    return createNClob();
  }

  @Override
  public NClob createNClob() throws SQLException {
    backend.checkOpen();
    return new JdbcClob("");
  }

  @Override
  public Array createArrayOf(String typeName, Object[] elements) throws SQLException {
    backend.checkOpen();
    if (typeName == null || elements == null) {
      throw Errors.invalid("argument of createArrayOf", null);
    }
    return Errors.translate(() -> JdbcArray.of(typeName, elements, backend.zone()));
  }

  @Override
  public SQLXML createSQLXML() throws SQLException {
    throw Errors.unsupported("XML");
  }

  @Override
  public Struct createStruct(String typeName, Object[] attributes) throws SQLException {
    throw Errors.unsupported("A structured type");
  }
}
