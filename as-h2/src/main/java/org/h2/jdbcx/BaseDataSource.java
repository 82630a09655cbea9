package org.h2.jdbcx;

import io.dgcc.h2.H2Errors;
import io.dgcc.storage.error.SqlState;
import java.io.PrintWriter;
import java.io.Serializable;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** What a data source must keep and answer, besides giving connections. */
abstract class BaseDataSource implements DataSource, Serializable {
  private static final long serialVersionUID = 1;

  private volatile int loginTimeoutSeconds;
  private transient @Nullable PrintWriter logWriter;

  @Override
  public int getLoginTimeout() {
    return loginTimeoutSeconds;
  }

  @Override
  public void setLoginTimeout(int seconds) {
    loginTimeoutSeconds = seconds;
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return logWriter;
  }

  @Override
  public void setLogWriter(@Nullable PrintWriter writer) {
    logWriter = writer;
  }

  @Override
  public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
    return org.h2.Driver.load().getParentLogger();
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (!isWrapperFor(type)) {
      throw H2Errors.of(SqlState.INVALID_VALUE, "Invalid type to unwrap: " + type);
    }
    return type.cast(this);
  }

  @Override
  public boolean isWrapperFor(@Nullable Class<?> type) {
    return type != null && type.isInstance(this);
  }
}
