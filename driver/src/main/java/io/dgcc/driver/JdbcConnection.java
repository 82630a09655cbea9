package io.dgcc.driver;

import static java.util.Objects.requireNonNull;

import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.error.Errors;
import io.dgcc.session.Database;
import io.dgcc.session.Transactions;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.sql.DatabaseMetaData;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A connection. Several threads may use it at once, each with statements of its own. */
final class JdbcConnection extends ConnectionFactories {

  private final AtomicInteger savepoints = new AtomicInteger();
  private final Properties clientInfo = new Properties();

  JdbcConnection(Backend backend) {
    super(backend);
  }

  private void run(Runnable work) throws SQLException {
    backend.checkOpen();
    Errors.run(work);
  }

  @Override
  public boolean getAutoCommit() throws SQLException {
    backend.checkOpen();
    return backend.autoCommit();
  }

  @Override
  public void setAutoCommit(boolean on) throws SQLException {
    run(() -> backend.autoCommit(on));
  }

  @Override
  public void commit() throws SQLException {
    run(backend::commit);
  }

  @Override
  public void rollback() throws SQLException {
    run(backend::rollback);
  }

  @Override
  public Savepoint setSavepoint() throws SQLException {
    return set(new JdbcSavepoint(this, savepoints.incrementAndGet(), null));
  }

  @Override
  public Savepoint setSavepoint(String name) throws SQLException {
    if (name == null) {
      throw Errors.invalid("name of a savepoint", null);
    }
    return set(new JdbcSavepoint(this, 0, name));
  }

  private Savepoint set(JdbcSavepoint savepoint) throws SQLException {
    run(() -> backend.savepoint(savepoint.key()));
    return savepoint;
  }

  @Override
  public void rollback(Savepoint savepoint) throws SQLException {
    run(() -> backend.rollbackTo(keyOf(savepoint)));
  }

  @Override
  public void releaseSavepoint(Savepoint savepoint) throws SQLException {
    run(() -> backend.releaseSavepoint(keyOf(savepoint)));
  }

  private String keyOf(Savepoint savepoint) {
    if (savepoint instanceof JdbcSavepoint own && own.owner().equals(this)) {
      return own.key();
    }
    throw SqlState.NO_SUCH_SAVEPOINT.error("The savepoint is not one of this connection's");
  }

  @Override
  public int getTransactionIsolation() throws SQLException {
    backend.checkOpen();
    return backend.isolation();
  }

  @Override
  public void setTransactionIsolation(int level) throws SQLException {
    if (!Transactions.isLevel(level)) {
      throw Errors.invalid("isolation level", level);
    }
    run(() -> backend.isolation(level));
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    backend.checkOpen();
    return backend.readOnly();
  }

  @Override
  public void setReadOnly(boolean on) throws SQLException {
    run(() -> backend.readOnly(on));
  }

  @Override
  public String getCatalog() throws SQLException {
    backend.checkOpen();
    return backend.catalogName();
  }

  /** There is one catalogue, so JDBC asks that this be ignored. */
  @Override
  public void setCatalog(String name) throws SQLException {
    backend.checkOpen();
  }

  @Override
  public String getSchema() throws SQLException {
    backend.checkOpen();
    return backend.schema();
  }

  @Override
  public void setSchema(@Nullable String name) throws SQLException {
    run(() -> backend.schema(name == null ? QualifiedName.PUBLIC : name));
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    backend.checkOpen();
    return backend.metaData(this);
  }

  /** The grammar includes JDBC's escapes. */
  @Override
  public String nativeSQL(String sql) throws SQLException {
    backend.checkOpen();
    return sql;
  }

  @Override
  public Map<String, Class<?>> getTypeMap() throws SQLException {
    backend.checkOpen();
    return new HashMap<>();
  }

  @Override
  public void setTypeMap(@Nullable Map<String, Class<?>> types) throws SQLException {
    backend.checkOpen();
    if (types != null && !types.isEmpty()) {
      throw Errors.unsupported("A user-defined type");
    }
  }

  @Override
  public @Nullable String getClientInfo(String name) throws SQLException {
    backend.checkOpen();
    return clientInfo.getProperty(name);
  }

  @Override
  public Properties getClientInfo() throws SQLException {
    backend.checkOpen();
    return (Properties) clientInfo.clone();
  }

  @Override
  public void setClientInfo(String name, @Nullable String value) throws SQLClientInfoException {
    checkOpenForClientInfo();
    if (value == null) {
      clientInfo.remove(name);
    } else {
      clientInfo.setProperty(name, value);
    }
  }

  @Override
  public void setClientInfo(Properties properties) throws SQLClientInfoException {
    checkOpenForClientInfo();
    clientInfo.clear();
    properties
        .stringPropertyNames()
        .forEach(name -> clientInfo.setProperty(name, properties.getProperty(name)));
  }

  private void checkOpenForClientInfo() throws SQLClientInfoException {
    try {
      backend.checkOpen();
    } catch (SQLException e) {
      throw new SQLClientInfoException(
          e.getMessage(), e.getSQLState(), e.getErrorCode(), Map.of(), e);
    }
  }

  @Override
  public int getNetworkTimeout() throws SQLException {
    backend.checkOpen();
    return backend.networkTimeoutMillis();
  }

  @Override
  public void setNetworkTimeout(Executor executor, int millis) throws SQLException {
    backend.checkOpen();
    Errors.checkNotNegative("timeout", millis);

    backend.networkTimeoutMillis(millis);
  }

  @Override
  public boolean isValid(int timeoutSeconds) throws SQLException {
    Errors.checkNotNegative("timeout", timeoutSeconds);
    return backend.isValid(TimeUnit.SECONDS.toMillis(timeoutSeconds));
  }

  @Override
  public boolean isClosed() {
    return backend.isClosed();
  }

  @Override
  public void close() {
    backend.close();
  }

  @Override
  public void abort(@Nullable Executor executor) throws SQLException {
    if (executor == null) {
      throw Errors.invalid("executor", null);
    }
    backend.abort();
    executor.execute(backend::close);
  }

  /** The project's own tools and tests may also unwrap the {@link Database}. */
  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return type == Database.class && isWrapperFor(type)
        ? type.cast(requireNonNull(backend.database()))
        : super.unwrap(type);
  }

  @Override
  public boolean isWrapperFor(@Nullable Class<?> type) {
    return (type == Database.class && backend.database() != null) || super.isWrapperFor(type);
  }

  @Override
  public String toString() {
    return "connection " + backend.id() + " to " + backend.url();
  }
}
