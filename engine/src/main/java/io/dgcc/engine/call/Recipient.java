package io.dgcc.engine.call;

import io.dgcc.engine.program.Outcome;
import io.dgcc.storage.error.DbException;
import org.jspecify.annotations.Nullable;

/** Takes the answer to a submitted call, on a thread that the engine does not need. */
public interface Recipient {
  void succeeded(Outcome outcome);

  void failed(DbException failure);

  /**
   * Whether the call should be stopped. It is asked only once its caller {@link
   * Caller#hasCancelled}.
   */
  boolean wantsNoAnswer();

  /** The call's ticket, if its client may send it again. */
  default @Nullable Ticket ticket() {
    return null;
  }
}
