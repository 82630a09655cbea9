package io.dgcc.h2;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/**
 * A JDBC object in front of the driver's own. A subclass writes the methods that differ, and {@link
 * Forwarding} writes the rest in terms of the hooks here.
 */
abstract class Forwarder<T extends Wrapper> implements Wrapper {
  final T target;

  Forwarder(T target) {
    this.target = target;
  }

  abstract StandInConnection connection();

  /** Where calls go. */
  T target() throws SQLException {
    return target;
  }

  /** Comes before each method that prepares, executes or commits, with its text if it takes one. */
  void starting(@Nullable String sql) throws SQLException {
    connection().splitRoutine.checkNone();
  }

  /** What the caller gets for a result set of the target's. */
  @Nullable ResultSet wrap(@Nullable ResultSet rows) {
    return rows == null ? null : StandInResultSet.of(rows, connection(), null);
  }

  /** What the caller gets for a failure of the target's. */
  SQLException failed(SQLException failure, @Nullable String sql) {
    return H2Errors.of(failure, sql, connection().target);
  }

  @Override
  public <W> W unwrap(Class<W> type) throws SQLException {
    return type != null && type.isInstance(this) ? type.cast(this) : target().unwrap(type);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) throws SQLException {
    return (type != null && type.isInstance(this)) || target().isWrapperFor(type);
  }

  @Override
  public String toString() {
    return target.toString();
  }
}
