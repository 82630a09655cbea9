package io.dgcc.server.backend;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.result.ResultColumn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that has begun. */
public interface Task {
  /**
   * Its result, or null if it must be asked again when something has happened. It throws its
   * failure.
   */
  @Nullable Result poll();

  /** Its call, if it may be a {@link Flight}. */
  default @Nullable Call inFlight() {
    return null;
  }

  /** The columns that PostgreSQL would have described before it met this task's failure, if any. */
  default @Nullable List<ResultColumn> columnsBeforeFailure() {
    return null;
  }

  static Task done(Result result) {
    return () -> result;
  }
}
