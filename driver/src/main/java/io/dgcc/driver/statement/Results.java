package io.dgcc.driver.statement;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.backend.ResultSink;
import io.dgcc.driver.result.JdbcResultSet;
import io.dgcc.engine.result.RowSource;
import io.dgcc.engine.result.Rows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The results of a statement's last execution, and its place among them. */
final class Results implements ResultSink {
  private record Result(@Nullable Rows rows, long count) {}

  private final StatementState<?> statement;
  private @Nullable JdbcResultSet current;

  /** The latest result set that is streamed, for other threads to cancel. */
  private volatile @Nullable JdbcResultSet streamed;

  private long count = -1;
  private boolean any;
  private @Nullable ArrayDeque<Result> later;

  /** Result sets that are open beside the current one. */
  private @Nullable List<JdbcResultSet> kept;

  Results(StatementState<?> statement) {
    this.statement = statement;
  }

  @Override
  public void add(Rows rows) {
    add(rows, -1);
  }

  @Override
  public void add(long updateCount, boolean ofWrite) {
    add(null, updateCount);
  }

  private void add(@Nullable Rows rows, long updateCount) {
    if (!any) {
      any = true;
      show(rows, updateCount);
      return;
    }
    if (later == null) {
      later = new ArrayDeque<>();
    }
    later.add(new Result(rows, updateCount));
  }

  private void show(@Nullable Rows rows, long updateCount) {
    current = rows == null ? null : statement.open(rows);
    count = updateCount;
    if (rows != null && rows.more() != null) {
      streamed = current;
    }
  }

  void cancel() {
    JdbcResultSet running = streamed;
    if (running != null) {
      running.cancel();
    }
  }

  @Nullable ResultSet resultSet() {
    return current;
  }

  long updateCount() {
    return count;
  }

  /** Moves to the next result, and does with the open ones what {@code getMoreResults} was told. */
  void advance(int mode) {
    if (mode == java.sql.Statement.KEEP_CURRENT_RESULT && current != null) {
      keep(current);
    } else {
      discard(mode == java.sql.Statement.CLOSE_ALL_RESULTS);
    }
    Result next = later == null ? null : later.poll();
    show(next == null ? null : next.rows, next == null ? -1 : next.count);
  }

  @CanIgnoreReturnValue
  JdbcResultSet keep(JdbcResultSet result) {
    if (kept == null) {
      kept = new ArrayList<>(2);
    }
    kept.add(result);
    return result;
  }

  boolean allClosed() throws SQLException {
    for (JdbcResultSet result : kept == null ? List.<JdbcResultSet>of() : kept) {
      if (!result.isClosed()) {
        return false;
      }
    }
    return (current == null || current.isClosed()) && (later == null || later.isEmpty());
  }

  void clear() {
    discard(true);
    count = -1;
    any = false;
    for (Result unseen; later != null && (unseen = later.poll()) != null; ) {
      RowSource more = unseen.rows == null ? null : unseen.rows.more();
      if (more != null) {
        more.close();
      }
    }
    later = null;
  }

  private void discard(boolean all) {
    if (current != null) {
      current.discard();
      current = null;
    }
    if (all && kept != null) {
      kept.forEach(JdbcResultSet::discard);
      kept = null;
    }
  }
}
