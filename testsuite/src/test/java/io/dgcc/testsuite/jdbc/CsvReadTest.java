package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.session.Database;
import io.dgcc.session.Runner;
import io.dgcc.storage.error.DbException;
import io.dgcc.testsuite.batches.Sql;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvReadTest {
  private static final List<String> FIELDS =
      List.of(
          "",
          "a",
          " b c ",
          "NA",
          "\"NA\"",
          "\"\"",
          " \"x,|\"\"y\" ",
          "\"l\r\nm\"",
          "it's",
          "');--",
          "?",
          "é",
          "#",
          "p\"q");
  private static final List<String> OPTIONS =
      List.of(
          "null=NA",
          "null=NA quotedNulls=true",
          "fieldSeparator=|",
          "lineComment=#",
          "caseSensitiveColumnNames=true",
          "UTF-8");

  @TempDir private Path directory;

  private static List<String> read(Connection connection, Path file, String options)
      throws SQLException {
    try (PreparedStatement statement =
        connection.prepareStatement(
            "SELECT c.* FROM CSVREAD('" + file + "', NULL, '" + options + "') c WHERE 1 = ?")) {
      statement.setInt(1, 1);
      ResultSet rows = statement.executeQuery();
      List<String> all = new ArrayList<>();
      int width = rows.getMetaData().getColumnCount();
      for (int i = 1; i <= width; i++) {
        all.add(rows.getMetaData().getColumnLabel(i) + " " + rows.getMetaData().getColumnType(i));
      }
      while (rows.next()) {
        for (int i = 1; i <= width; i++) {
          all.add(rows.getString(i));
        }
      }
      return all;
    }
  }

  @Test
  void readsRandomFilesAsH2Does() throws Exception {
    try (Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:");
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      for (int seed = 0; seed < 60; seed++) {
        Random random = new Random(seed);
        String options = OPTIONS.get(seed % OPTIONS.size());
        String separator = options.endsWith("|") ? "|" : ",";
        StringBuilder text =
            new StringBuilder(String.join(separator, "id", " First Name ", "c1", "id"));
        for (int line = random.nextInt(6); line > 0; line--) {
          text.append(random.nextBoolean() ? "\n" : "\r\n");
          for (int field = random.nextInt(6); field > 0; field--) {
            text.append(FIELDS.get(random.nextInt(FIELDS.size())))
                .append(field > 1 ? separator : "");
          }
        }
        Path file = Files.writeString(directory.resolve(seed + ".csv"), text.append('\n'));
        String charset = options.contains("=") ? " charset=UTF-8" : "";
        assertEquals(
            read(h2, file, options + charset),
            read(dgcc, file, options + charset),
            options + "\n" + text);
      }
    }
  }

  @Test
  void theLogHoldsTheRowsAndNotTheFile() throws Exception {
    Path file = Files.writeString(directory.resolve("a.csv"), "id,name\n1,a\n2,\n");
    String url = "jdbc:dgcc:file:" + directory.resolve("db");
    try (Connection connection = DriverManager.getConnection(url)) {
      Sql.execute(
          connection,
          "CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR) AS SELECT * FROM CSVREAD('"
              + file
              + "')");
      PreparedStatement insert =
          connection.prepareStatement(
              "INSERT INTO t SELECT CAST(id AS INT) + ?, name FROM CSVREAD(?)");
      insert.setInt(1, 10);
      insert.setString(2, file.toString());
      assertEquals(2, insert.executeUpdate());
      Files.writeString(file, "id,name\n3,c\n");
      assertEquals(1, insert.executeUpdate());
      Sql.execute(connection, "SHUTDOWN IMMEDIATELY");
    }
    Files.delete(file);
    try (Connection connection = DriverManager.getConnection(url)) {
      assertEquals(
          List.of("1a 2 11a 12 13c"),
          Sql.rows(
              connection,
              "SELECT LISTAGG(CONCAT(id, name), ' ') WITHIN GROUP (ORDER BY id) FROM t"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "SELECT * FROM CSVREAD('%s.absent')|90028|no such file",
        "SELECT * FROM CSVREAD('classpath:absent.csv')|90028|class path",
        "SELECT * FROM CSVREAD('%s')|90028|:3: A quote is never closed",
        "SELECT * FROM CSVREAD('%s', NULL, 'colour=red')|0A000|colour",
        "SELECT * FROM CSVREAD('jar:file:%s')|0A000|URL",
        "SELECT * FROM CSVREAD(NULL)|90012|name of a file",
        "SELECT * FROM CSVREAD(1)|90008|strings",
        "CREATE VIEW v AS SELECT * FROM CSVREAD('%s')|0A000|CSVREAD",
        "CREATE PROCEDURE p(OUT n INT) SET n = (SELECT COUNT(*) FROM CSVREAD('%s'))|0A000|CSVREAD"
      })
  void refusesWithTheCause(String sql, String state, String cause) throws Exception {
    Path file = Files.writeString(directory.resolve("a.csv"), "id\n1\n\"2\n3\n");
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      SQLException failure =
          assertThrows(
              SQLException.class,
              () -> Sql.execute(connection, sql.replace("%s", file.toString())));
      assertEquals(state, failure.getSQLState(), failure.getMessage());
      assertTrue(failure.getMessage().contains(cause), failure.getMessage());
    }
  }

  @Test
  void isForAdministrators() throws Exception {
    Path file = Files.writeString(directory.resolve("a.csv"), "id\n1\n");
    try (Connection connection =
        DriverManager.getConnection("jdbc:dgcc:mem:csv;DB_CLOSE_DELAY=0")) {
      Sql.execute(connection, "CREATE USER guest PASSWORD 'x'");
      Client guest = Client.logIn(connection.unwrap(Database.class), "guest", Map.of());
      try {
        DbException failure =
            assertThrows(
                DbException.class,
                () ->
                    new Runner(guest)
                        .call(Command.of(guest, "SELECT * FROM CSVREAD('" + file + "')"), false));
        assertTrue(
            failure.getMessage().contains("CSVREAD is for administrators"), failure.getMessage());
      } finally {
        guest.close();
      }
    }
  }

  @Test
  void readsAResourceInABatchToo() throws SQLException {
    String insert =
        "INSERT INTO item SELECT * FROM CSVREAD('classpath:io/dgcc/testsuite/items.csv', NULL, 'fieldSeparator=; null=NA')";
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:");
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE item (id INT, name VARCHAR)");
      assertEquals(2, statement.executeUpdate(insert));
      statement.addBatch(insert);
      statement.addBatch(insert);
      statement.executeBatch();
      assertEquals(
          List.of("pot", "pot", "pot"),
          Sql.rows(connection, "SELECT name FROM item WHERE name IS NOT NULL"));
    }
  }
}
