package io.dgcc.engine.program;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;

/** Turns whatever a call throws into the failure that its caller sees. */
public final class Failures {
  private Failures() {}

  public static DbException of(Throwable thrown) {
    if (thrown instanceof DbException failure) {
      return failure;
    }
    if (thrown instanceof StackOverflowError) {
      return SqlState.STATEMENT_TOO_COMPLEX.error("The statement is nested too deeply; split it");
    }
    if (thrown instanceof OutOfMemoryError) {
      return SqlState.MEMORY_LIMIT.error("The JVM's heap is too small for this statement", thrown);
    }
    return SqlState.INTERNAL_ERROR.error("Internal error: " + thrown, thrown);
  }

  /**
   * Whether a failure follows from the data and the arguments alone. Only then may a handler catch
   * it, since a replay must take the same path.
   */
  public static boolean isRepeatable(DbException failure) {
    return !failure.is(SqlState.CANCELLED)
        && !failure.is(SqlState.CONNECTION_CLOSED)
        && !failure.is(SqlState.DATABASE_CLOSED)
        && !failure.is(SqlState.IO_FAILED)
        && !failure.is(SqlState.OUTCOME_UNKNOWN)
        && !failure.is(SqlState.MEMORY_LIMIT)
        && !failure.is(SqlState.SEQUENCE_EXHAUSTED)
        && !failure.is(SqlState.INTERNAL_ERROR);
  }
}
