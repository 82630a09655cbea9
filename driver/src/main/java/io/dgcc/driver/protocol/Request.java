package io.dgcc.driver.protocol;

/**
 * What a client sends, by its ordinal. Those up to {@link #CLOSE} start with their number, and get
 * a reply. <em>Limits</em> are a timeout, the most rows, a fetch size and a request for keys.
 */
public enum Request {
  /**
   * The connection's id, zone and settings, and its {@link Resumption} if it may fail over. It gets
   * the session's id, the server's limits and whether the session can be resumed.
   */
  OPEN,
  SET_SCHEMA,
  SET_AUTO_COMMIT,
  SET_ISOLATION,
  SET_READ_ONLY,
  COMMIT,
  ROLLBACK,
  SAVEPOINT,
  ROLLBACK_TO,
  RELEASE_SAVEPOINT,
  /** A text, which is checked. It gets the schema in which it was, and the parameters. */
  PREPARE,
  /** A prepared text. It gets the parameters as they are now. */
  PARAMETERS,
  /** A prepared text. It gets a result with no rows. */
  COLUMNS,
  /** A text, limits and what is expected. It gets the results, and then the keys. */
  RUN,
  /**
   * A prepared text, limits, what is expected, whether outputs are, the catalogue that it must
   * find, and arguments. It gets the results, whether it ran, the outputs and the keys.
   */
  RUN_PREPARED,
  /** Limits and texts. It gets the counts, the failures and the keys. */
  BATCH,
  /** The same with a prepared text first, and arguments in place of texts. */
  BATCH_PREPARED,
  /** A cursor, and how many rows are wanted. */
  FETCH,
  FIND_PROCEDURE,
  /** One of the {@link MetaMethods}, and its arguments. */
  META_DATA,
  /** Whether rows and drops are wanted. It gets lines. */
  DUMP,
  DEFINITIONS,
  VERIFY,
  HAS_UNCOMMITTED_CHANGES,
  CLOSE,

  /** The first call's number, and then each call's procedure and arguments. */
  CALLS,
  CLOSE_CURSOR,

  /** The number of a request or a call. This and the rest overtake what waits. */
  CANCEL,
  CANCEL_CURSOR,
  PING,
  ABORT,
  /** The number up to which the client has all its answers, if it may fail over. */
  ACKNOWLEDGE;

  public boolean overtakes() {
    return compareTo(CANCEL) >= 0;
  }
}
