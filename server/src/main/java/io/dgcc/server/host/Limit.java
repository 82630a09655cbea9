package io.dgcc.server.host;

import java.util.Locale;

/** What bounds the cost of a client. {@code docs/server.md} says what happens past each. */
public enum Limit {
  CONNECTIONS(2_000, "Connections that have logged in"),
  PENDING_LOGINS(2_000, "Connections that have not logged in yet; the oldest gives way"),
  LOGIN_MILLIS(10_000, "Time to log in"),
  FAILED_LOGINS(10, "Failed logins in a row, of one user from one address, before a lock-out"),
  LOCKOUT_MILLIS(30_000, "Time that a lock-out lasts"),
  MESSAGE_BYTES(64 << 20, "Size of a message, a request or a row of COPY"),
  LARGE_MESSAGES_BYTES(256 << 20, "Size of all the messages over a megabyte that wait at once"),
  PREPARED_STATEMENTS(10_000, "Prepared statements of a connection"),
  PORTALS(128, "Portals and cursors of a connection"),
  UNREAD_BYTES(4 << 20, "Answers that a client has not read, before its requests wait"),
  UNREAD_MILLIS(30_000, "Time that a client may take none of its answers"),
  IDLE_TRANSACTION_MILLIS(30_000, "Time that an open transaction may wait for its client"),
  ABANDONED_MILLIS(600_000, "Time that an Avatica connection lasts without a request"),
  DRAIN_MILLIS(5_000, "Time that running work gets when the server stops");

  private final int usual;
  private final String description;

  Limit(int usual, String description) {
    this.usual = usual;
    this.description = description;
  }

  public int usual() {
    return usual;
  }

  public String description() {
    return description;
  }

  /** The name by which users set it, such as {@code login-millis}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
