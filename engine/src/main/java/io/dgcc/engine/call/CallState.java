package io.dgcc.engine.call;

/**
 * The life of a call.
 *
 * <pre>
 * NEW ──→ QUEUED ──→ HELD_BACK ──→ HANDED_OVER ──→ RUNNING ⇄ WAITING
 *                                                     │
 *                                                   ENDED ──→ ANSWERED
 * </pre>
 *
 * A call may skip states, and only a running one goes back. A submitted call that nothing stops
 * goes from {@code QUEUED} to {@code ENDED} inside its batch. A blocking caller with nothing ahead
 * goes straight to {@code RUNNING}. Suppose instead that a queued call meets a row which a
 * transaction holds: it is undone and {@code HANDED_OVER} to a thread that may block, and is {@code
 * WAITING} there until the transaction ends. Its connection's later calls are {@code HELD_BACK}
 * meanwhile.
 */
public enum CallState {
  NEW,
  /** It waits for a batch, or is in one. */
  QUEUED,
  /** It waits for an earlier call of its connection, which has a thread to itself. */
  HELD_BACK,
  /** It is its connection's next call, and a thread has been asked to run it. */
  HANDED_OVER,
  /** A thread runs it, and no other call. */
  RUNNING,
  /** That thread waits for a key. */
  WAITING,
  /** Its outcome is known, and waits for the log. */
  ENDED,
  ANSWERED;

  boolean leadsTo(CallState next) {
    return switch (this) {
      case RUNNING -> next.compareTo(HELD_BACK) >= 0 && next != RUNNING;
      case WAITING -> next == RUNNING;
      default -> next.compareTo(this) > 0 && next != WAITING;
    };
  }
}
