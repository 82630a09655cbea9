package org.h2.jdbcx;

import io.dgcc.h2.H2Errors;
import io.dgcc.storage.error.SqlState;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import javax.sql.ConnectionEvent;
import javax.sql.ConnectionEventListener;
import javax.sql.ConnectionPoolDataSource;
import javax.sql.PooledConnection;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Lends a bounded number of connections. A caller waits for one up to the login timeout. */
public final class JdbcConnectionPool extends BaseDataSource implements ConnectionEventListener {
  private static final int USUAL_TIMEOUT_SECONDS = 30;

  private final ConnectionPoolDataSource source;
  private final Deque<PooledConnection> idle = new ArrayDeque<>();
  private int maxConnections = 10;
  private int active;
  private boolean disposed;

  private JdbcConnectionPool(ConnectionPoolDataSource source) {
    this.source = source;
  }

  public static JdbcConnectionPool create(ConnectionPoolDataSource source) {
    return new JdbcConnectionPool(source);
  }

  public static JdbcConnectionPool create(String url, String user, String password) {
    JdbcDataSource source = new JdbcDataSource();
    source.setURL(url);
    source.setUser(user);
    source.setPassword(password);
    return create(source);
  }

  public synchronized int getMaxConnections() {
    return maxConnections;
  }

  public synchronized void setMaxConnections(int most) {
    if (most < 1) {
      throw new IllegalArgumentException("A pool needs at least one connection, not " + most);
    }
    maxConnections = most;
    notifyAll();
  }

  public synchronized int getActiveConnections() {
    return active;
  }

  @Override
  public int getLoginTimeout() {
    int seconds = super.getLoginTimeout();
    return seconds == 0 ? USUAL_TIMEOUT_SECONDS : seconds;
  }

  @Override
  public Connection getConnection() throws SQLException {
    PooledConnection kept = reserve();
    try {
      if (kept != null) {
        try {
          return kept.getConnection();
        } catch (SQLException shutDown) {
          close(kept);
        }
      }
      PooledConnection fresh = source.getPooledConnection();
      fresh.addConnectionEventListener(this);
      return fresh.getConnection();
    } catch (SQLException | RuntimeException e) {
      free();
      throw e;
    }
  }

  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    throw H2Errors.unsupported("A pooled connection for another user");
  }

  /** Takes a place among the active connections, and an idle connection if there is one. */
  private synchronized @Nullable PooledConnection reserve() throws SQLException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(getLoginTimeout());
    while (active >= maxConnections && !disposed) {
      long leftNanos = deadline - System.nanoTime();
      if (leftNanos <= 0) {
        throw H2Errors.of(
            SqlState.CANNOT_CONNECT,
            "Login timeout: all " + maxConnections + " connections of the pool are in use");
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, leftNanos);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw H2Errors.of(SqlState.CANNOT_CONNECT, "Interrupted while waiting for a connection");
      }
    }
    if (disposed) {
      throw new IllegalStateException("The connection pool has been disposed");
    }
    active++;
    return idle.pollFirst();
  }

  private synchronized void free() {
    active--;
    notifyAll();
  }

  @Override
  public synchronized void connectionClosed(ConnectionEvent event) {
    PooledConnection returned = (PooledConnection) event.getSource();
    free();
    if (disposed || active + idle.size() >= maxConnections) {
      close(returned);
    } else {
      idle.addFirst(returned);
    }
  }

  /** A connection that has failed is replaced when it is next wanted. */
  @Override
  public void connectionErrorOccurred(ConnectionEvent event) {}

  /** Closes the idle connections, and the others as they come back. */
  public synchronized void dispose() {
    disposed = true;
    idle.forEach(JdbcConnectionPool::close);
    idle.clear();
    notifyAll();
  }

  private static void close(PooledConnection connection) {
    try {
      connection.close();
    } catch (SQLException e) {
      LoggerFactory.getLogger(JdbcConnectionPool.class)
          .warn("A connection did not close cleanly", e);
    }
  }
}
