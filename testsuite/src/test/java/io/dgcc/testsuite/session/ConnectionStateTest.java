package io.dgcc.testsuite.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.dgcc.testsuite.oracle.Outcome;
import java.math.BigDecimal;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Temporary tables, variables, search paths and the case of names, against H2. */
class ConnectionStateTest {
  private static final AtomicInteger DATABASES = new AtomicInteger();

  /** Two connections to each product's database. */
  private static final class Pair implements AutoCloseable {
    final Connection[] h2 = new Connection[2];
    final Connection[] dgcc = new Connection[2];
    final String url;
    final List<String> history = new ArrayList<>();

    Pair(String settings) throws SQLException {
      url = "mem:state" + DATABASES.incrementAndGet() + ";DB_CLOSE_DELAY=0;USER=sa;" + settings;
      connect(0);
      connect(1);
    }

    void connect(int which) throws SQLException {
      h2[which] = DriverManager.getConnection("jdbc:h2:" + url);
      dgcc[which] = DriverManager.getConnection("jdbc:dgcc:" + url + ";isolation=READ_COMMITTED");
    }

    void reconnect(int which) throws SQLException {
      history.add(which + " reconnects");
      h2[which].close();
      dgcc[which].close();
      connect(which);
    }

    void same(int which, String sql, Object... arguments) {
      history.add(which + ": " + sql);
      Outcome found = Outcome.of(dgcc[which], sql, arguments);
      assertEquals(
          Outcome.of(h2[which], sql, arguments).text(),
          found.text(),
          () -> url + "\n" + String.join("\n", history) + "\n" + found.message());
    }

    void script(String text) {
      text.lines().forEach(sql -> same(0, sql));
    }

    @Override
    public void close() throws SQLException {
      for (Connection each : List.of(h2[0], h2[1], dgcc[0], dgcc[1])) {
        each.close();
      }
    }
  }

  @Test
  void randomSessionsAgreeWithH2() throws SQLException {
    for (int seed = 0; seed < 25; seed++) {
      Random random = new Random(seed);
      try (Pair pair = new Pair(seed % 2 == 0 ? "" : "DATABASE_TO_LOWER=TRUE")) {
        pair.script(
            "CREATE SCHEMA one\nCREATE SCHEMA two\nCREATE TABLE one.p(n INT)\nCREATE TABLE two.p(n INT)\nCREATE TABLE two.q(n INT)\nCREATE GLOBAL TEMPORARY TABLE g(n INT)");
        for (int step = 0; step < 80; step++) {
          int which = random.nextInt(2);
          if (random.nextInt(30) == 0) {
            pair.reconnect(which);
          } else {
            pair.same(which, statement(random, which == 0));
          }
        }
      }
    }
  }

  /** H2 keeps others from creating a table while a transaction that has made one is open. */
  private static String statement(Random random, boolean creates) {
    String local = pick(random, "a", "b");
    String table = pick(random, local, local, "public." + local, "g", "p", "q");
    String variable = pick(random, "@x", "@y");
    return switch (random.nextInt(creates ? 0 : 4, 14)) {
      case 0, 1 ->
          "CREATE LOCAL TEMPORARY TABLE IF NOT EXISTS "
              + local
              + "(n INT) "
              + pick(random, "", "ON COMMIT DROP", "ON COMMIT DELETE ROWS")
              + " TRANSACTIONAL";
      case 2 -> "CREATE LOCAL TEMPORARY TABLE " + local + " AS SELECT 4 n";
      case 3 ->
          pick(random, "DROP TABLE IF EXISTS " + local, "DELETE FROM " + local + " WHERE n < 5");
      case 4, 5, 6 ->
          "INSERT INTO "
              + table
              + " VALUES ("
              + pick(random, variable, String.valueOf(random.nextInt(10)))
              + ")";
      case 7 -> pick(random, "COMMIT", "ROLLBACK", "SET AUTOCOMMIT FALSE", "SET AUTOCOMMIT TRUE");
      case 8 ->
          "SET "
              + variable
              + " = "
              + pick(random, "NULL", "3", "COALESCE(@x, 0) + 1", "(SELECT COUNT(*) FROM g)");
      case 9 -> "SET SCHEMA_SEARCH_PATH " + pick(random, "one, two", "two, one", "one");
      default -> "SELECT n, " + variable + " FROM " + table;
    };
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  @Test
  void variablesKeepTheirTypes() throws SQLException {
    try (Pair pair = new Pair("")) {
      pair.script(
          """
          SET @n 9
          SET @m = 10
          SET @leap = DATE '2024-02-28'
          SET @text = 'it''s'
          SELECT @n < @m, @m / 4, DATEADD(DAY, 2, @leap), @text, @unset
          CREATE SEQUENCE s
          ALTER SEQUENCE s RESTART WITH @m
          SELECT NEXT VALUE FOR s, CURRENT_USER, USER, SESSION_USER, CURRENT_ROLE, AUTOCOMMIT()""");
      pair.same(0, "SET @n = ? + 1", 41);
      pair.same(0, "SELECT @n + ?", 1);
      pair.same(1, "SELECT @n");
      try (PreparedStatement read = pair.dgcc[0].prepareStatement("SELECT @later")) {
        pair.same(0, "SET @later = 2.50");
        try (ResultSet rows = read.executeQuery()) {
          rows.next();
          assertEquals(new BigDecimal("2.50"), rows.getObject(1));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "DATABASE_TO_LOWER=TRUE", "DATABASE_TO_LOWER=TRUE;MODE=PostgreSQL"})
  void namesComeBackAsH2GivesThem(String settings) throws SQLException {
    try (Pair pair = new Pair(settings)) {
      pair.script(
          """
          CREATE TABLE Orders(id INT PRIMARY KEY, "lower" VARCHAR(5) DEFAULT 'x' NOT NULL, "UPPER" INT CONSTRAINT once UNIQUE, "Mixed" INT)
          CREATE VIEW "small" AS SELECT "lower", "UPPER" FROM orders
          INSERT INTO orders(id, "UPPER") VALUES (1, 2)
          SELECT * FROM "small"
          SELECT * FROM small
          SELECT * FROM "ORDERS"
          SELECT table_schema, table_name, column_name FROM information_schema.columns WHERE table_name IN ('orders', 'ORDERS', 'small')
          SELECT constraint_name FROM information_schema.table_constraints WHERE table_name = 'orders' AND constraint_type = 'UNIQUE'
          SELECT CURRENT_SCHEMA
          SHOW TABLES
          SHOW COLUMNS FROM orders
          SHOW TRANSACTION ISOLATION LEVEL""");
      assertEquals(described(pair.h2[0]), described(pair.dgcc[0]));
    }
  }

  private static List<Object> described(Connection connection) throws SQLException {
    DatabaseMetaData about = connection.getMetaData();
    List<Object> facts =
        new ArrayList<>(
            List.of(
                about.storesLowerCaseIdentifiers(),
                about.storesUpperCaseIdentifiers(),
                connection.getSchema()));
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT o.*, id AS Other FROM orders o")) {
      for (int column = 1; column <= 5; column++) {
        facts.add(
            rows.getMetaData().getColumnLabel(column)
                + " "
                + rows.getMetaData().getTableName(column));
      }
    }
    for (String table : List.of("orders", "ORD%")) {
      try (ResultSet columns = about.getColumns(null, connection.getSchema(), table, null)) {
        while (columns.next()) {
          facts.add(
              columns.getString("TABLE_NAME")
                  + " "
                  + columns.getString("COLUMN_NAME")
                  + " "
                  + columns.getString("TYPE_NAME"));
        }
      }
    }
    return facts;
  }

  @Test
  void aCrashKeepsWhatWasComputedFromAConnectionAndDropsItsTables(@TempDir Path folder)
      throws Exception {
    String url = "jdbc:dgcc:file:" + folder.resolve("live") + ";user=ada";
    try (Connection live = DriverManager.getConnection(url);
        Statement statement = live.createStatement()) {
      statement.execute(
          """
          CREATE SCHEMA far; CREATE TABLE far.t(n INT); INSERT INTO far.t VALUES 7; SET SCHEMA_SEARCH_PATH far;
          CREATE LOCAL TEMPORARY TABLE mine(n INT PRIMARY KEY); CREATE INDEX down ON mine(n DESC); CHECKPOINT;
          INSERT INTO mine SELECT n FROM t; CREATE TABLE kept AS SELECT * FROM mine;
          CREATE GLOBAL TEMPORARY TABLE scratch(n INT); CREATE GLOBAL TEMPORARY TABLE unused(n INT);
          CREATE TABLE audit(who VARCHAR(9) DEFAULT CURRENT_USER, n INT);
          CREATE PROCEDURE note() BEGIN ATOMIC INSERT INTO scratch VALUES (@x); INSERT INTO audit(n) SELECT SUM(n) FROM scratch; END;
          SET @x = 2; CALL note(); SET @x = 3; CALL note()""");
      assertFalse(Outcome.of(live, "SCRIPT").text().contains("MINE"));
      Path copy = Files.createDirectory(folder.resolve("copy"));
      try (DirectoryStream<Path> files =
          Files.newDirectoryStream(folder.resolve("live"), "{log,checkpoint}-*")) {
        for (Path file : files) {
          Files.copy(file, copy.resolve(file.getFileName()));
        }
      }
    }
    try (Connection after =
        DriverManager.getConnection("jdbc:dgcc:file:" + folder.resolve("copy"))) {
      assertEquals("7", Outcome.of(after, "SELECT * FROM kept").text());
      assertEquals("ADA|2; ADA|5", Outcome.of(after, "SELECT * FROM audit").text());
      assertEquals("no rows", Outcome.of(after, "SELECT * FROM scratch").text());
      assertEquals("error 42S02", Outcome.of(after, "SELECT * FROM unused").text());
      assertEquals(
          "3",
          Outcome.of(after, "SELECT COUNT(*) FROM sys.tables WHERE table_name <> 'SCRATCH'")
              .text());
    }
  }
}
