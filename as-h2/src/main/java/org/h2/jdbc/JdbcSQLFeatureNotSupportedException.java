package org.h2.jdbc;

import java.sql.SQLFeatureNotSupportedException;
import org.jspecify.annotations.Nullable;

/** H2's {@link SQLFeatureNotSupportedException}. */
public final class JdbcSQLFeatureNotSupportedException extends SQLFeatureNotSupportedException
    implements JdbcException {
  private final Report report;

  /** The last parameter, the stack trace of an H2 server, is not used. */
  public JdbcSQLFeatureNotSupportedException(
      String message,
      @Nullable String sql,
      String state,
      int code,
      @Nullable Throwable cause,
      @Nullable String remoteTrace) {
    super(new Report(message, sql).text(code), state, code, cause);
    report = new Report(message, sql);
  }

  @Override
  public String getOriginalMessage() {
    return report.message();
  }

  @Override
  public @Nullable String getSQL() {
    return report.sql();
  }

  @Override
  public @Nullable String getSQLState() {
    return Report.state(super.getSQLState(), Report.CALLERS.getCallerClass());
  }
}
