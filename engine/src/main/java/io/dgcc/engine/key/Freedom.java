package io.dgcc.engine.key;

import io.dgcc.storage.schema.Sequence;

/**
 * In what way a write need not wait for others of its kind. Any other access still waits for it.
 */
public sealed interface Freedom {
  Freedom NONE = new None("");
  Freedom ADDS = new Adds(false);
  Freedom ADDS_IN_STEPS = new Adds(true);
  Freedom APPENDS = new Appends();

  /**
   * An ordinary access.
   *
   * @param obstacle why it is not free though it looks like an addition, for EXPLAIN; or empty
   */
  record None(String obstacle) implements Freedom {}

  /**
   * It only adds to the exact numbers that it writes, so that the amounts can be summed.
   *
   * @param inSteps whether a column gets several amounts, so that a sum on the way may overflow
   */
  record Adds(boolean inSteps) implements Freedom {}

  /** It inserts rows whose keys hold new values of a counter, and so are no other such row's. */
  record Appends() implements Freedom {}

  /** It draws one value from a counter, which can therefore be drawn for it beforehand. */
  record Draws(Sequence counter) implements Freedom {}
}
