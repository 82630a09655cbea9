package org.h2.jdbcx;

import io.dgcc.h2.H2Errors;
import io.dgcc.h2.Lender;
import io.dgcc.storage.error.SqlState;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Properties;
import javax.naming.Reference;
import javax.naming.Referenceable;
import javax.naming.StringRefAddr;
import javax.sql.ConnectionPoolDataSource;
import javax.sql.PooledConnection;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import org.jspecify.annotations.Nullable;

/** Connections to one {@code jdbc:h2:} URL, with no pool. */
public final class JdbcDataSource extends BaseDataSource
    implements ConnectionPoolDataSource, XADataSource, Referenceable {
  private static final long serialVersionUID = 1;

  private String url = "";
  private @Nullable String user = "";
  private @Nullable String password = "";
  private @Nullable String description;

  public String getURL() {
    return url;
  }

  public void setURL(String url) {
    this.url = url;
  }

  public String getUrl() {
    return url;
  }

  public void setUrl(String url) {
    this.url = url;
  }

  public @Nullable String getUser() {
    return user;
  }

  public void setUser(@Nullable String user) {
    this.user = user;
  }

  public @Nullable String getPassword() {
    return password;
  }

  public void setPassword(@Nullable String password) {
    this.password = password;
  }

  public void setPasswordChars(char @Nullable [] password) {
    this.password = password == null ? null : new String(password);
  }

  public @Nullable String getDescription() {
    return description;
  }

  public void setDescription(@Nullable String description) {
    this.description = description;
  }

  @Override
  public Connection getConnection() throws SQLException {
    return getConnection(user, password);
  }

  @Override
  public Connection getConnection(@Nullable String name, @Nullable String secret)
      throws SQLException {
    Properties login = new Properties();
    login.setProperty("user", Objects.requireNonNullElse(name, ""));
    login.setProperty("password", Objects.requireNonNullElse(secret, ""));
    Connection connection = org.h2.Driver.load().connect(url, login);
    if (connection == null) {
      throw H2Errors.of(
          SqlState.CANNOT_CONNECT, "The data source needs a URL that starts with jdbc:h2:");
    }
    return connection;
  }

  @Override
  public PooledConnection getPooledConnection() throws SQLException {
    return new Lender(getConnection());
  }

  @Override
  public PooledConnection getPooledConnection(String name, String secret) throws SQLException {
    return new Lender(getConnection(name, secret));
  }

  @Override
  public XAConnection getXAConnection() throws SQLException {
    throw H2Errors.unsupported("XA");
  }

  @Override
  public XAConnection getXAConnection(String name, String secret) throws SQLException {
    return getXAConnection();
  }

  @Override
  public Reference getReference() {
    Reference reference =
        new Reference(JdbcDataSource.class.getName(), JdbcDataSourceFactory.class.getName(), null);
    reference.add(new StringRefAddr("url", url));
    reference.add(new StringRefAddr("user", user));
    reference.add(new StringRefAddr("password", password));
    reference.add(new StringRefAddr("description", description));
    reference.add(new StringRefAddr("loginTimeout", String.valueOf(getLoginTimeout())));
    return reference;
  }
}
