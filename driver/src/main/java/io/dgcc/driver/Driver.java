package io.dgcc.driver;

import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.local.LocalBackend;
import io.dgcc.driver.remote.RemoteBackend;
import io.dgcc.driver.remote.ServerAddress;
import io.dgcc.planner.query.calcite.WarmUp;
import io.dgcc.session.Address;
import io.dgcc.session.Client;
import io.dgcc.session.Product;
import io.dgcc.session.Setting;
import io.dgcc.session.monitor.Logging;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The JDBC driver for {@code jdbc:dgcc:mem:NAME}, {@code jdbc:dgcc:file:DIRECTORY} and {@code
 * jdbc:dgcc:tcp://HOST:PORT/dgcc}. {@link DriverManager} finds it by itself.
 */
public final class Driver implements java.sql.Driver {
  static {
    // DriverManager goes on to load Calcite's own driver, which starts SLF4J.
    Logging.start();
    try {

      DriverManager.registerDriver(new Driver(), new Unloading());
    } catch (SQLException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** Makes a driver, as a connection pool may. */
  public Driver() {}

  @Override
  public @Nullable DgccConnection connect(String url, @Nullable Properties properties)
      throws SQLException {
    if (!acceptsURL(url)) {
      return null;
    }
    boolean remote = url.startsWith(ServerAddress.PREFIX);
    if (!remote) {
      WarmUp.start();
    }
    Libraries.check();
    Properties given = properties == null ? new Properties() : properties;
    try {
      return new JdbcConnection(
          remote
              ? RemoteBackend.connect(new ServerAddress(url, given))
              : new LocalBackend(Client.connect(Address.parse(url, given))));
    } catch (DbException e) {
      throw Errors.of(e);
    }
  }

  /** For dgcc's own server, and no part of the API: a connection over a session that it opened. */
  public static DgccConnection over(Object backend) {
    return new JdbcConnection((Backend) backend);
  }

  @Override
  public boolean acceptsURL(@Nullable String url) throws SQLException {
    if (url == null) {
      throw Errors.of(SqlState.INVALID_URL, "The URL is null");
    }
    return url.startsWith(Address.PREFIX);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(
      @Nullable String url, @Nullable Properties properties) {
    Map<String, String> settings = new LinkedHashMap<>();
    Arrays.stream(Setting.values())
        .forEach(setting -> settings.put(setting.toString(), setting.description()));
    if (url != null && url.startsWith(ServerAddress.PREFIX)) {
      settings.putAll(ServerAddress.SETTINGS);
    }
    return settings.entrySet().stream()
        .map(
            setting -> {
              String name = setting.getKey();
              DriverPropertyInfo info =
                  new DriverPropertyInfo(
                      name, properties == null ? null : properties.getProperty(name));
              info.description = setting.getValue();
              return info;
            })
        .toArray(DriverPropertyInfo[]::new);
  }

  @Override
  public int getMajorVersion() {
    return Product.VERSION.majorVersion;
  }

  @Override
  public int getMinorVersion() {
    return Product.VERSION.minorVersion;
  }

  @Override
  public boolean jdbcCompliant() {
    return Product.VERSION.jdbcCompliant;
  }

  @Override
  public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw (SQLFeatureNotSupportedException)
        Errors.unsupported("java.util.logging, in place of SLF4J,");
  }
}
