package io.dgcc.engine.call;

/** Names a call to a client that may send it again, so that its answer can be kept with it. */
public interface Ticket {
  /**
   * Hears of the call from a journal, in its connection's order and before it is answered.
   *
   * @param lasts whether it has changed something, and so must never run again
   */
  void ended(Call call, boolean lasts);
}
