package io.dgcc.driver;

import com.google.common.primitives.Ints;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.error.SelfWrapper;
import io.dgcc.session.Address;
import io.dgcc.storage.error.SqlState;
import java.io.PrintWriter;
import java.io.Serializable;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Connections to one URL. It has no pool; opening a connection to an open database is cheap. */
public final class DgccDataSource implements DataSource, Serializable {
  private static final long serialVersionUID = 1;

  private String url = "";
  private @Nullable String user;
  private @Nullable String password;
  private int loginTimeoutSeconds;
  private transient @Nullable PrintWriter logWriter;

  /** Makes a data source that needs {@link #setUrl}. */
  public DgccDataSource() {}

  /** Makes a data source for a URL, which may hold settings. */
  public DgccDataSource(String url) {
    this.url = url;
  }

  public String getUrl() {
    return url;
  }

  public void setUrl(String url) {
    this.url = url;
  }

  /** The other spelling of {@link #setUrl}, which some containers use. */
  public void setURL(String url) {
    this.url = url;
  }

  public @Nullable String getUser() {
    return user;
  }

  /** Sets the user for a server. An embedded database only reports the name. */
  public void setUser(@Nullable String user) {
    this.user = user;
  }

  /** Sets the password for a server. */
  public void setPassword(@Nullable String password) {
    this.password = password;
  }

  @Override
  public DgccConnection getConnection() throws SQLException {
    return getConnection(user, password);
  }

  @Override
  public DgccConnection getConnection(@Nullable String name, @Nullable String password)
      throws SQLException {
    Properties properties = new Properties();
    if (name != null) {
      properties.setProperty("user", name);
    }
    if (password != null) {
      properties.setProperty("password", password);
    }
    if (loginTimeoutSeconds > 0) {
      properties.setProperty(
          "connectTimeout", String.valueOf(Ints.saturatedCast(loginTimeoutSeconds * 1_000L)));
    }
    DgccConnection connection = new Driver().connect(url, properties);
    if (connection == null) {
      throw Errors.of(
          SqlState.INVALID_URL, "The data source needs a URL that starts with " + Address.PREFIX);
    }
    return connection;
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
  public int getLoginTimeout() {
    return loginTimeoutSeconds;
  }

  @Override
  public void setLoginTimeout(int seconds) {
    loginTimeoutSeconds = seconds;
  }

  @Override
  public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
    return new Driver().getParentLogger();
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return SelfWrapper.unwrap(this, type);
  }

  @Override
  public boolean isWrapperFor(@Nullable Class<?> type) {
    return type != null && type.isInstance(this);
  }
}
