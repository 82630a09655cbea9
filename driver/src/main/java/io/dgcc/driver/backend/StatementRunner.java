package io.dgcc.driver.backend;

import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs one JDBC statement, under its limits. One thread uses it at a time; any may cancel it. */
public interface StatementRunner {
  /** The failures of a batch that are told. */
  int CHAINED_FAILURES = 100;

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

  /**
   * Adds an entry's failure to those of its batch, if it is among the first or {@code stops} it.
   */
  static void note(DbException failure, boolean stops, long[] counts, List<DbException> failures) {
    if (failure.is(SqlState.DEADLOCK)) {
      // The transaction is gone, and with it the entries that had run.
      Arrays.fill(counts, Statement.EXECUTE_FAILED);
      failures.add(0, failure);
    } else if (stops || failures.size() < CHAINED_FAILURES) {
      failures.add(failure);
    }
  }

  /** Whether this failure of an entry ends its batch. */
  static boolean stopsBatch(DbException failure) {
    return failure.is(SqlState.DEADLOCK)
        || failure.is(SqlState.LOCK_TIMEOUT)
        || failure.is(SqlState.CANCELLED);
  }
}
