package io.dgcc.testsuite.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.parser.ScriptSplitter;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;
import org.junit.jupiter.api.function.Executable;

/** Short ways to open, run and read a database. */
public final class Databases {
  /** Where databases live on a simulated disk. */
  static final Path HOME = Path.of("simulated").toAbsolutePath();

  private Databases() {}

  static Connection open(Path directory) throws SQLException {
    return DriverManager.getConnection("jdbc:dgcc:file:" + directory);
  }

  static Connection open(SimulatedDisk disk) throws SQLException {
    return open(disk, HOME, "");
  }

  static Connection open(SimulatedDisk disk, Path directory, String settings) throws SQLException {
    Properties properties = new Properties();
    properties.put("disk", disk);
    return DriverManager.getConnection("jdbc:dgcc:file:" + directory + settings, properties);
  }

  static void run(Connection connection, String... statements) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  static List<String> statements(String script) {
    return ScriptSplitter.split(script).statements().stream()
        .map(ScriptSplitter.Part::text)
        .toList();
  }

  static Procedure procedure(Connection connection, String name) throws SQLException {
    return connection.unwrap(DgccConnection.class).procedure(name);
  }

  /** Each row as its values' text. */
  static List<String> rows(Connection connection, String query) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      while (result.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(result.getString(column));
        }
        rows.add(row.toString());
      }
    }
    return rows;
  }

  static long number(Connection connection, String query) throws SQLException {
    return Long.parseLong(rows(connection, query).get(0));
  }

  static void assertRefused(String sqlState, Executable action, String... words) {
    SQLException refusal = assertThrows(SQLException.class, action);
    assertEquals(sqlState, refusal.getSQLState(), refusal.getMessage());
    for (String word : words) {
      assertTrue(refusal.getMessage().contains(word), refusal.getMessage());
    }
  }

  public static void copyFiles(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (DirectoryStream<Path> files = Files.newDirectoryStream(from, "{log,checkpoint}-*")) {
      for (Path file : files) {
        Files.copy(file, to.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }
}
