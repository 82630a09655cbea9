package org.h2.jdbc;

import java.sql.BatchUpdateException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** H2's {@link BatchUpdateException}. The next exception is the first failure. */
public final class JdbcBatchUpdateException extends BatchUpdateException {
  public JdbcBatchUpdateException(SQLException first, long[] counts) {
    super(first.getMessage(), first.getSQLState(), first.getErrorCode(), counts, null);
    setNextException(first);
  }

  @Override
  public @Nullable String getSQLState() {
    return Report.state(super.getSQLState(), Report.CALLERS.getCallerClass());
  }
}
