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

  /** Whether a handler may catch a failure: not one that is meant to stop the call. */
  public static boolean mayBeHandled(DbException failure) {
    return !failure.is(SqlState.CANCELLED)
        && !failure.is(SqlState.CONNECTION_CLOSED)
        && !failure.is(SqlState.DATABASE_CLOSED)
        && !failure.is(SqlState.IO_FAILED)
        && !failure.is(SqlState.OUTCOME_UNKNOWN)
        && !failure.is(SqlState.MEMORY_LIMIT)
        && !failure.is(SqlState.SEQUENCE_EXHAUSTED)
        && !failure.is(SqlState.INTERNAL_ERROR);
  }

  /** Whether a replay on any JVM meets the same failure: one of the data, or a routine's own. */
  public static boolean isPortable(DbException failure) {
    return switch (failure.sqlState().substring(0, 2)) {
      case "01", "02", "20", "21", "22", "23", "24", "2F", "45" -> true;
      default -> false;
    };
  }
}
