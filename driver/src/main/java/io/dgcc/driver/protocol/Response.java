package io.dgcc.driver.protocol;

/** What a server sends, by its ordinal. */
public enum Response {
  /** Some {@link Item}s of a long reply. */
  PART,
  /** The last items of the reply to the oldest request that has had none. */
  REPLY,
  /**
   * For each of the oldest unanswered calls, its number and whether it succeeded; then its failure,
   * or its parameters, outputs and results.
   */
  ANSWERS,
  /** Whether the database takes calls, and its node is in touch with its cluster. */
  PONG,
  /** Why the server closes the connection, and the last number that it has begun. */
  FAREWELL;

  /** A piece of a reply. */
  public enum Item {
    VALUE,
    /** The columns of a result, and the cursor that has more of its rows. */
    RESULT,
    /** A row of the last result. */
    ROW,
    COUNT,
    PARAMETERS,
    /** The failure of an entry of a batch. */
    REFUSAL,
    /** A line of a dump. */
    LINE,
    NOTE,
    /** A {@link SessionState} that differs from the last. */
    STATE,
    /** The failure of the request, which may follow some of its results. */
    FAILURE,
    /** A place, and bytes that the client keeps there for its {@link Resumption}. */
    KEEPSAKE
  }
}
