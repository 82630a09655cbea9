package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.testsuite.oracle.Outcome;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** DDL whose effect depends on more than its text, or is not meant to last. */
class LoggedDdlTest {
  @TempDir Path directory;

  private Connection open() throws SQLException {
    return DriverManager.getConnection("jdbc:dgcc:file:" + directory);
  }

  private static void assertGives(
      String wanted, Connection connection, String sql, Object... arguments) {
    Outcome found = Outcome.of(connection, sql, arguments);
    assertEquals(wanted, found.text(), found::toString);
  }

  private static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  @Test
  void argumentsAndDrawnValuesAreLogged() throws SQLException {
    String constants = "SELECT chance, drawn";
    String before;
    try (Connection connection = open()) {
      run(connection, "CREATE TABLE t (id IDENTITY, x INT); CREATE SEQUENCE q");
      assertGives("count 0", connection, "ALTER TABLE t ALTER COLUMN id RESTART WITH ?", 10);
      assertGives(
          "count 0", connection, "ALTER SEQUENCE q RESTART WITH ?2 INCREMENT BY ?1", "-3", 20L);
      assertGives("count 0", connection, "COMMENT ON TABLE t IS ?", "'; DROP TABLE t; --?");
      assertGives("error 22018", connection, "ALTER SEQUENCE q RESTART WITH ?", "1 MAXVALUE 5");
      run(
          connection,
          "CREATE CONSTANT chance VALUE RANDOM_UUID(); CREATE CONSTANT drawn VALUE NEXT VALUE FOR q");
      before = Outcome.of(connection, constants).text();
      run(connection, "SHUTDOWN IMMEDIATELY");
    }
    try (Connection connection = open()) {
      assertGives(before, connection, constants);
      assertGives(
          "10|17",
          connection,
          "SELECT * FROM FINAL TABLE (INSERT INTO t (x) VALUES NEXT VALUE FOR q)");
      assertGives(
          "'; DROP TABLE t; --?",
          connection,
          "SELECT remarks FROM information_schema.tables WHERE table_name = 'T'");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "ALTER TABLE child"})
  void foreignKeysAreOffInReplayAndOnAfterIt(String target) throws SQLException {
    try (Connection connection = open()) {
      run(
          connection,
          """
          CREATE TABLE parent (id INT PRIMARY KEY); CREATE TABLE child (p INT REFERENCES parent);
          CREATE PROCEDURE orphan(p INT) MODIFIES SQL DATA INSERT INTO child VALUES p;
          %s SET REFERENTIAL_INTEGRITY FALSE; CHECKPOINT; CALL orphan(1); SHUTDOWN IMMEDIATELY"""
              .formatted(target));
    }
    try (Connection connection = open()) {
      assertGives("1", connection, "SELECT * FROM child");
      assertGives("error 23506", connection, "CALL orphan(2)");
    }
  }

  @Test
  void modeIsRefusedIfItWouldBreakAView() throws SQLException {
    try (Connection connection = open()) {
      run(connection, "SET MODE MySQL; CREATE VIEW v AS SELECT CAST(1 AS INT(11)) a");
      assertGives("error 90107", connection, "SET MODE REGULAR");
      assertGives(
          "MySQL",
          connection,
          "SELECT setting_value FROM information_schema.settings WHERE setting_name = 'MODE'");
    }
  }

  @Test
  void constraintsCanBeNamedAsInH2() throws SQLException {
    String names =
        "SELECT constraint_name, constraint_type, table_name FROM information_schema.table_constraints";
    String schema =
        """
        CREATE TABLE t (a INT PRIMARY KEY, c INT REFERENCES t, b INT CHECK b > 0, UNIQUE (b));
        CREATE TABLE test (a INT PRIMARY KEY, b INT UNIQUE); ALTER TABLE test DROP CONSTRAINT constraint_2;
        CREATE TABLE text (a INT PRIMARY KEY, b INT REFERENCES t); ALTER TABLE test ADD CHECK (a > 0)""";
    try (Connection connection = open();
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      run(
          connection,
          "SET H2_CONSTRAINT_NAMES TRUE; CHECKPOINT;" + schema + "; SHUTDOWN IMMEDIATELY");
      run(h2, schema);
      try (Connection reopened = open()) {
        assertGives(Outcome.of(h2, names).text(), reopened, names);
      }
    }
  }

  @Test
  void openTransactionHoldsItsNullKey() throws SQLException {
    try (Connection first = open();
        Connection second = open()) {
      run(
          first,
          "CREATE TABLE t (id INT PRIMARY KEY, u INT UNIQUE NULLS NOT DISTINCT); BEGIN; INSERT INTO t VALUES (1, NULL)");
      run(second, "SET LOCK_TIMEOUT 0");
      assertGives("error HYT00", second, "INSERT INTO t VALUES (2, NULL)");
      run(first, "COMMIT; BEGIN; DELETE FROM t WHERE id = 1");
      assertGives("error HYT00", second, "INSERT INTO t VALUES (2, NULL)");
      assertGives("1", second, "SELECT id FROM t WHERE u IS NULL");
      run(first, "ROLLBACK");
      assertGives("error 23505", second, "INSERT INTO t VALUES (2, NULL)");
    }
  }
}
