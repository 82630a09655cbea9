package io.dgcc.server.backend;

import io.dgcc.engine.call.Call;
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

  static Task done(Result result) {
    return () -> result;
  }
}
