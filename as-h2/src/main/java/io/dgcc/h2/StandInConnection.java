package io.dgcc.h2;

import io.dgcc.driver.DgccConnection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** A connection to a {@code jdbc:h2:} URL. */
abstract class StandInConnection extends Forwarder<DgccConnection> implements DgccConnection {
  private static final Forwarding<StandInConnection> FORWARDING =
      new Forwarding<>(StandInConnection.class, DgccConnection.class);

  /** H2's own level, beside JDBC's four. */
  private static final int TRANSACTION_SNAPSHOT = 6;

  final SplitRoutine splitRoutine = new SplitRoutine();
  final H2Url url;

  StandInConnection(DgccConnection target, H2Url url) {
    super(target);
    this.url = url;
  }

  static StandInConnection of(DgccConnection target, H2Url url) {
    return FORWARDING.make(target, url);
  }

  @Override
  final StandInConnection connection() {
    return this;
  }

  /** What the caller gets for a statement of the target's. */
  final Statement wrap(Statement statement, @Nullable String sql) {
    return StandInStatement.of(statement, this, sql);
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    try {
      return StandInMetaData.of(target().getMetaData(), this);
    } catch (SQLException e) {
      throw failed(e, null);
    }
  }

  /** Only a hint to H2, so applications write in transactions that they have marked read-only. */
  @Override
  public void setReadOnly(boolean hint) throws SQLException {
    // This fails if the connection is closed.
    isReadOnly();
  }

  /** H2 commits first. */
  @Override
  public void setTransactionIsolation(int level) throws SQLException {
    try {
      if (!getAutoCommit()) {
        commit();
      }
      target()
          .setTransactionIsolation(
              level == TRANSACTION_SNAPSHOT ? TRANSACTION_SERIALIZABLE : level);
    } catch (SQLException e) {
      throw failed(e, null);
    }
  }

  @Override
  public void setAutoCommit(boolean on) throws SQLException {
    try {
      if (on && !getAutoCommit()) {
        starting(null);
      }
      target().setAutoCommit(on);
    } catch (SQLException e) {
      throw failed(e, null);
    }
  }

  @Override
  public void rollback() throws SQLException {
    try {
      target().rollback();
      splitRoutine.checkNone();
    } catch (SQLException e) {
      throw failed(e, null);
    }
  }

  @Override
  public void close() throws SQLException {
    release();
    try {
      splitRoutine.checkNone();
    } catch (SQLException e) {
      throw failed(e, null);
    }
  }

  void release() throws SQLException {
    target.close();
  }
}
