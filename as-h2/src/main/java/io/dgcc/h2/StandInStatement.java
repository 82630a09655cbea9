package io.dgcc.h2;

import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** A statement of any of JDBC's three kinds. */
abstract class StandInStatement extends Forwarder<Statement> implements Statement {
  private static final Forwarding<StandInStatement> PLAIN =
      new Forwarding<>(StandInStatement.class, Statement.class);
  private static final Forwarding<StandInStatement> PREPARED =
      new Forwarding<>(StandInStatement.class, PreparedStatement.class);
  private static final Forwarding<StandInStatement> CALLABLE =
      new Forwarding<>(StandInStatement.class, CallableStatement.class);

  private final StandInConnection connection;
  private final @Nullable String prepared;

  /** The last result set given out, so that asking again gives the same object. */
  private @Nullable StandInResultSet last;

  StandInStatement(Statement target, StandInConnection connection, @Nullable String prepared) {
    super(target);
    this.connection = connection;
    this.prepared = prepared;
  }

  static StandInStatement of(Statement target, StandInConnection connection, @Nullable String sql) {
    Forwarding<StandInStatement> kind =
        sql == null ? PLAIN : target instanceof CallableStatement ? CALLABLE : PREPARED;
    return kind.make(target, connection, sql);
  }

  @Override
  final StandInConnection connection() {
    return connection;
  }

  /**
   * Once a pool's connection has gone back, its statements must not run in another's transaction.
   */
  @Override
  final void starting(@Nullable String sql) throws SQLException {
    connection.target();
    super.starting(sql);
  }

  @Override
  final @Nullable ResultSet wrap(@Nullable ResultSet rows) {
    if (rows == null) {
      return null;
    }
    if (last == null || !last.target.equals(rows)) {
      last = StandInResultSet.of(rows, connection, this);
    }
    return last;
  }

  @Override
  final SQLException failed(SQLException failure, @Nullable String sql) {
    return super.failed(failure, sql == null ? prepared : sql);
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  /** The method through which tools run the statements of a script. */
  @Override
  public boolean execute(String sql) throws SQLException {
    String whole = sql;
    try {
      connection.target();
      if (sql != null && prepared == null) {
        whole = connection.splitRoutine.join(sql);
      }
      return target.execute(whole);
    } catch (SQLException e) {
      throw failed(e, whole);
    }
  }
}
