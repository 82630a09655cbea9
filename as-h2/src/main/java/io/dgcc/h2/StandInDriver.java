package io.dgcc.h2;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Striped;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.error.Errors;
import io.dgcc.session.Address;
import io.dgcc.session.Product;
import io.dgcc.session.Setting;
import io.dgcc.storage.error.SqlState;
import java.sql.Connection;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import org.h2.engine.Constants;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/** Answers to H2's URLs, with H2's defaults. */
public class StandInDriver implements java.sql.Driver {
  /** Ends the name of the directory that holds the database of a file URL. */
  public static final String SUFFIX = ".dgcc";

  private static final Map<Setting, String> DEFAULTS =
      Map.of(
          Setting.ISOLATION,
          "READ_COMMITTED",
          Setting.LOCK_TIMEOUT,
          "2000",
          Setting.CALL_TIMEOUT,
          "0",
          Setting.H2_CONSTRAINT_NAMES,
          "TRUE");
  private static final Striped<Lock> OPENING = Striped.lazyWeakLock(1024);
  private static final AtomicBoolean announced = new AtomicBoolean();

  private final io.dgcc.driver.Driver own = new io.dgcc.driver.Driver();

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties properties)
      throws SQLException {
    if (!acceptsURL(url)) {
      return null;
    }
    RealH2.checkAbsent();
    try {
      H2Url parsed = Errors.translate(() -> H2Url.parse(url));
      Errors.run(parsed::checkNoH2File);
      DgccConnection connection = open(parsed, properties == null ? new Properties() : properties);
      announce();
      return StandInConnection.of(connection, parsed);
    } catch (SQLException e) {
      throw H2Errors.of(e, null, null);
    }
  }

  private DgccConnection open(H2Url url, Properties properties) throws SQLException {
    Map<Setting, String> given =
        Errors.translate(() -> Address.parse(url.own(), properties)).settings();
    StringBuilder full = new StringBuilder(url.own());
    DEFAULTS.forEach(
        (setting, value) -> {
          if (!given.containsKey(setting)) {
            full.append(';').append(setting).append('=').append(value);
          }
        });
    if (!given.containsKey(Setting.CATALOG_NAME)) {
      full.append(';').append(Setting.CATALOG_NAME).append('=').append(url.catalog());
    }
    if (url.file() != null) {
      return open(full.toString(), properties);
    }
    // A database in memory closes with its last connection, unless one of them says otherwise. So
    // only the connection that opens it may bring that default.
    Lock opening = OPENING.get(url.shown());
    opening.lock();
    try {
      if (given.containsKey(Setting.DB_CLOSE_DELAY)) {
        return open(full.toString(), properties);
      }
      try {
        return open(full + ";IFEXISTS=TRUE", properties);
      } catch (SQLException e) {
        if (!SqlState.DATABASE_NOT_FOUND.code().equals(e.getSQLState())) {
          throw e;
        }
        return open(full + ";DB_CLOSE_DELAY=0", properties);
      }
    } finally {
      opening.unlock();
    }
  }

  private DgccConnection open(String url, Properties properties) throws SQLException {
    return requireNonNull(own.connect(url, properties));
  }

  private static void announce() {
    if (!announced.getAndSet(true)) {
      String line =
          "dgcc " + Product.VERSION.productVersion + " is standing in for H2 " + Constants.VERSION;
      Logger log = LoggerFactory.getLogger(StandInDriver.class);
      if (log instanceof NOPLogger) {
        System.getLogger(StandInDriver.class.getName()).log(System.Logger.Level.INFO, line);
      } else {
        log.info(line);
      }
    }
  }

  @Override
  public boolean acceptsURL(@Nullable String url) throws SQLException {
    if (url == null) {
      throw Errors.of(SqlState.INVALID_URL, "The URL is null");
    }
    return url.startsWith(H2Url.PREFIX);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties properties) {
    return own.getPropertyInfo(url, properties);
  }

  @Override
  public int getMajorVersion() {
    return Constants.VERSION_MAJOR;
  }

  @Override
  public int getMinorVersion() {
    return Constants.VERSION_MINOR;
  }

  @Override
  public boolean jdbcCompliant() {
    return own.jdbcCompliant();
  }

  @Override
  public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
    return own.getParentLogger();
  }
}
