package org.h2.jdbc;

import org.jspecify.annotations.Nullable;

/** What H2's exception classes have in common. */
public interface JdbcException {
  int getErrorCode();

  /** The message without the statement and the code. */
  String getOriginalMessage();

  @Nullable String getSQL();
}
