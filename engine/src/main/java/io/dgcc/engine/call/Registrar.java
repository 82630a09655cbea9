package io.dgcc.engine.call;

/**
 * Gives {@link Ticket}s to the calls that a connection's statements make, and knows those that were
 * made before, on another session. A call that {@code ends} is a commit or a rollback.
 */
public interface Registrar {
  /** Answers the call as it was answered before, and returns false if it must run instead. */
  boolean recall(Call call, boolean ends);

  /** Hears of a call that is about to run, after any commit that it implies. */
  void register(Call call, boolean ends);

  /** Hears that the next calls are for this entry of a batch. */
  void beginEntry(int index);

  /** Whether what runs now may have reached another server before. */
  boolean isRepeating();
}
