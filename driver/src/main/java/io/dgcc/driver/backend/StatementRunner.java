package io.dgcc.driver.backend;

import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs one JDBC statement, under its limits. One thread uses it at a time; any may cancel it. */
public interface StatementRunner {
  long timeoutMillis();

  void timeoutMillis(long millis);

  long maxRows();

  void maxRows(long rows);

  /** Lets a large result of a snapshot come so many rows at a time, or with 0 whole. */
  void fetchSize(int rows);

  /** Begins an execution, which an earlier {@link #cancel} does not touch, and forgets the last. */
  void begin(@Nullable KeyRequest request);

  /** The generated keys that this execution asked for, if it did. */
  @Nullable Rows keys();

  /** What the user should know of this execution. */
  List<String> notes();

  void clearNotes();

  /** Fails what is running, and the rest of this execution. */
  void cancel();

  /** Whether this failure of an entry ends its batch. */
  static boolean stopsBatch(DbException failure) {
    return failure.is(SqlState.DEADLOCK)
        || failure.is(SqlState.LOCK_TIMEOUT)
        || failure.is(SqlState.CANCELLED);
  }
}
