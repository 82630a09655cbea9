package io.dgcc.driver.protocol;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;

/** What both sides agree on beforehand. */
public final class Protocol {
  /** The value of the start-up parameter {@code _pq_.dgcc}. */
  public static final String VERSION = "1";

  /** The submitted calls that a connection may leave unanswered. */
  public static final int WINDOW_CALLS = 16_384;

  /** The bytes of those calls. One call may pass it. */
  public static final int WINDOW_BYTES = 4 << 20;

  /** The most places in a table of {@link Recent} things. */
  public static final int RECENT = 256;

  /** Stands for no cursor, and for no version of the catalogue. */
  public static final long NONE = 0;

  private Protocol() {}

  public static DbException violation(String what) {
    return SqlState.PROTOCOL_VIOLATION.error("A message does not follow dgcc's protocol: " + what);
  }
}
