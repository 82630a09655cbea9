package io.dgcc.testsuite.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** RUNSCRIPT, INIT and SCRIPT through JDBC. */
final class ScriptStatementTest {
  @TempDir Path folder;

  @Test
  void initReadsAScriptAsWindowsSavesIt() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("a.sql"),
            "CREATE TABLE t (s VARCHAR);\r\nINSERT INTO t VALUES ('é');\r\n",
            StandardCharsets.UTF_16);
    try (Connection connection =
        DriverManager.getConnection("jdbc:dgcc:mem:;INIT=RUNSCRIPT FROM '" + file + "'")) {
      assertEquals(List.of(List.of("é")), Queries.rows(connection, "SELECT s FROM t"));
    }
  }

  @Test
  void aGuessedEncodingIsAWarning() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("c.sql"),
            "CREATE TABLE IF NOT EXISTS t AS SELECT 'Käse €' s",
            Charset.forName("windows-1252"));
    String run = "RUNSCRIPT FROM '" + file + "'";
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:;INIT=" + run);
        Statement statement = connection.createStatement()) {
      assertEquals(List.of(List.of("Käse €")), Queries.rows(connection, "SELECT s FROM t"));
      assertTrue(connection.getWarnings().getMessage().contains("windows-1252"));
      statement.execute(run);
      assertTrue(statement.getWarnings().getMessage().contains("'Käse'"));
      statement.execute(run + " CHARSET 'windows-1252'");
      assertNull(statement.getWarnings());
    }
  }

  @Test
  void aFailureNamesTheFileAndTheLine() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("b.sql"),
            "-- é\nSELECT 1;\nSELECT * FROM missing;",
            StandardCharsets.ISO_8859_1);
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:");
        Statement statement = connection.createStatement()) {
      String run = "RUNSCRIPT FROM '" + file + "'";

      SQLException failure =
          assertThrows(
              SQLException.class, () -> statement.execute(run + " CHARSET 'windows-1252'"));
      assertEquals("42S02", failure.getSQLState());
      assertTrue(
          failure.getMessage().startsWith(file + ":3:15: ")
              && failure.getMessage().contains("SELECT * FROM missing;"),
          failure.getMessage());
    }
  }

  @Test
  void aDumpIsOfOneMomentWhileCallsGoOn() throws Exception {
    String url = "jdbc:dgcc:mem:dumped;DB_CLOSE_DELAY=0";
    try (Connection writer = DriverManager.getConnection(url);
        Connection reader = DriverManager.getConnection(url);
        Statement statement = reader.createStatement()) {
      statement.execute(
          "CREATE TABLE a (id INT PRIMARY KEY, n INT); CREATE TABLE b (id INT PRIMARY KEY, n INT)");
      statement.execute(
          "INSERT INTO a SELECT x, 0 FROM SYSTEM_RANGE(0, 499); INSERT INTO b SELECT * FROM a");
      statement.execute(
          "CREATE PROCEDURE move(IN k INT) MODIFIES SQL DATA BEGIN ATOMIC UPDATE b SET n = n + 1 WHERE id = k; UPDATE a SET n = n - 1 WHERE id = 499 - k; END");
      reader.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
      Procedure move = writer.unwrap(DgccConnection.class).procedure("move");
      AtomicBoolean stop = new AtomicBoolean();
      FutureTask<Void> calls =
          new FutureTask<>(
              () -> {
                for (int k = 0; !stop.get(); k++) {
                  move.submit(k % 500).get();
                }
                return null;
              });
      new Thread(calls).start();
      try {
        for (Set<String> moments = new HashSet<>(); moments.size() < 5 && !calls.isDone(); ) {
          statement.execute("SCRIPT TO '" + folder.resolve("dump.sql") + "'");
          try (Connection copy =
              DriverManager.getConnection(
                  "jdbc:dgcc:mem:;INIT=RUNSCRIPT FROM '" + folder.resolve("dump.sql") + "'")) {
            List<String> sums =
                Queries.rows(copy, "SELECT (SELECT -SUM(n) FROM a), (SELECT SUM(n) FROM b)").get(0);
            assertEquals(sums.get(0), sums.get(1));
            moments.add(sums.get(0));
          }
        }
      } finally {
        stop.set(true);
      }
      calls.get();
      assertTrue(reader.getAutoCommit());
    }
  }
}
