package io.dgcc.h2;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import java.util.StringJoiner;

/** The real H2, in a class loader of its own. */
final class Oracle {
  static final Path JAR = Path.of("target/dependency/h2.jar");
  private static final java.sql.Driver DRIVER = load();

  private Oracle() {}

  private static java.sql.Driver load() {
    try {
      ClassLoader loader =
          new URLClassLoader(new URL[] {JAR.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
      return (java.sql.Driver) loader.loadClass("org.h2.Driver").getConstructor().newInstance();
    } catch (IOException | ReflectiveOperationException e) {
      throw new LinkageError("Maven copies H2 to " + JAR, e);
    }
  }

  interface Opener {
    Connection open(String url) throws SQLException;
  }

  interface Trial {
    Object run(Opener opener) throws Exception;
  }

  static Connection open(String url) throws SQLException {
    return DRIVER.connect(url, new Properties());
  }

  static Class<?> counterpart(Class<?> standIn) throws ClassNotFoundException {
    return DRIVER.getClass().getClassLoader().loadClass(standIn.getName());
  }

  static void agrees(Trial trial) throws Exception {
    assertEquals(trial.run(Oracle::open), trial.run(DriverManager::getConnection));
  }

  /** A statement's rows as text, or the code of its failure. */
  static String run(Connection connection, String sql) {
    try (Statement statement = connection.createStatement()) {
      return statement.execute(sql) ? text(statement.getResultSet()) : "";
    } catch (SQLException e) {
      return "error " + e.getErrorCode();
    }
  }

  static String text(ResultSet rows) throws SQLException {
    StringJoiner values = new StringJoiner(" ");
    while (rows.next()) {
      for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
        values.add(rows.getString(i));
      }
    }
    return values.toString();
  }
}
