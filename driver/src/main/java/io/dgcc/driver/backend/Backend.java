package io.dgcc.driver.backend;

import io.dgcc.session.Database;
import io.dgcc.session.Zone;
import io.dgcc.storage.schema.QualifiedName;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One connection's session. Several threads may use it at once. Failures are thrown as {@link
 * io.dgcc.storage.error.DbException}, but for those of the checks.
 */
public interface Backend {
  /** The URL without its settings. */
  String url();

  /** The session's number in the monitoring tables. */
  long id();

  /** What the user should know of how the connection was opened. */
  List<String> warnings();

  Zone zone();

  /** The name of the one catalogue, in the case that this connection sees. */
  String catalogName();

  String schema();

  void schema(String name);

  boolean autoCommit();

  void autoCommit(boolean on);

  /** The level that was asked for, by JDBC's number. */
  int isolation();

  void isolation(int level);

  boolean readOnly();

  void readOnly(boolean on);

  void commit();

  void rollback();

  void savepoint(String name);

  void rollbackTo(String savepoint);

  void releaseSavepoint(String name);

  /** How many transactions have been committed or rolled back. */
  long transactionsEnded();

  TextRunner statement();

  /** Parses the text and, as H2 does, checks its first statement against the schema. */
  PreparedRunner prepare(String sql);

  /** Fails if there is no such procedure. */
  ProcedureRunner procedure(QualifiedName name);

  DatabaseMetaData metaData(Connection connection);

  Tools tools();

  /** The database, if it is in this JVM. */
  @Nullable Database database();

  /** How long to wait for a server; 0 is for ever. */
  int networkTimeoutMillis();

  void networkTimeoutMillis(int millis);

  /** Whether the database takes calls. A server has so long to say so; 0 is for ever. */
  boolean isValid(long timeoutMillis);

  boolean isClosed();

  void checkOpen() throws SQLException;

  void checkNotClosedByUser() throws SQLException;

  /** Fails the calls that are running or waiting. {@link #close} must follow. */
  void abort();

  /** Waits for the calls handed in so far, and rolls back the open transaction. */
  void close();
}
