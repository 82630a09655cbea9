package io.dgcc.h2;

import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.error.Errors;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import javax.sql.ConnectionEvent;
import javax.sql.ConnectionEventListener;
import javax.sql.PooledConnection;
import javax.sql.StatementEventListener;
import org.jspecify.annotations.Nullable;

/** A physical connection that a pool lends out, each time behind a new handle. */
public final class Lender implements PooledConnection {
  private final StandInConnection physical;
  private final List<ConnectionEventListener> listeners = new CopyOnWriteArrayList<>();
  private volatile @Nullable Handle lent;

  /** Takes over a connection of {@link StandInDriver}'s. */
  public Lender(Connection physical) {
    this.physical = (StandInConnection) physical;
  }

  /** Valid until it is closed, or the connection is lent again. */
  abstract static class Handle extends StandInConnection {
    private static final Forwarding<Handle> FORWARDING =
        new Forwarding<>(Handle.class, DgccConnection.class);

    private final Lender lender;

    Handle(Lender lender) {
      super(lender.physical.target, lender.physical.url);
      this.lender = lender;
    }

    @Override
    DgccConnection target() throws SQLException {
      if (!equals(lender.lent)) {
        throw Errors.closed("connection");
      }
      return target;
    }

    @Override
    public boolean isClosed() throws SQLException {
      return !equals(lender.lent) || target.isClosed();
    }

    @Override
    public boolean isValid(int timeoutSeconds) throws SQLException {
      return !isClosed() && target.isValid(timeoutSeconds);
    }

    /** The connection may be another borrower's by now. */
    @Override
    public void abort(Executor executor) throws SQLException {
      if (!isClosed()) {
        target.abort(executor);
      }
      release();
    }

    @Override
    void release() throws SQLException {
      if (lender.takeBack(this)) {
        ConnectionEvent event = new ConnectionEvent(lender);
        lender.listeners.forEach(listener -> listener.connectionClosed(event));
      }
    }
  }

  private synchronized boolean takeBack(@Nullable Handle handle) throws SQLException {
    if (handle == null || !handle.equals(lent)) {
      return false;
    }
    lent = null;
    try {
      physical.rollback();
      physical.setAutoCommit(true);
    } catch (SQLException unusable) {
      // The pool still gets its place back, and finds the connection closed when it next wants it.
      physical.close();
    }
    return true;
  }

  @Override
  public synchronized Connection getConnection() throws SQLException {
    takeBack(lent);
    if (physical.isClosed()) {
      throw physical.failed(Errors.closed("connection"), null);
    }
    Handle handle = Handle.FORWARDING.make(this);
    lent = handle;
    return handle;
  }

  @Override
  public void close() throws SQLException {
    physical.close();
  }

  @Override
  public void addConnectionEventListener(ConnectionEventListener listener) {
    listeners.add(listener);
  }

  @Override
  public void removeConnectionEventListener(ConnectionEventListener listener) {
    listeners.remove(listener);
  }

  /** Statements are not pooled, so there are no events about them. */
  @Override
  public void addStatementEventListener(StatementEventListener listener) {}

  @Override
  public void removeStatementEventListener(StatementEventListener listener) {}
}
