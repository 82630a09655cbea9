package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.testsuite.oracle.SqlScript;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatementsTest extends Connected {
  private static final int FAILED = Statement.EXECUTE_FAILED;

  @BeforeEach
  void createTable() throws SQLException {
    statement.execute(
        "CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(5) UNIQUE, n INT DEFAULT -1)");
  }

  @Test
  void generatedKeysCoverEveryRow() throws SQLException {
    statement.executeUpdate(
        "INSERT INTO t (name) VALUES ('a'), ('b')", Statement.RETURN_GENERATED_KEYS);
    assertEquals("1; 2", text(statement.getGeneratedKeys()));
    statement.executeUpdate("INSERT INTO t (name) SELECT name || 'x' FROM t", new int[] {2, 1});
    assertEquals("ax|3; bx|4", text(statement.getGeneratedKeys()));
    statement.executeUpdate("UPDATE t SET n = n * 2 WHERE id < 3", new String[] {"n"});
    assertEquals("-2; -2", text(statement.getGeneratedKeys()));
    statement.executeUpdate("INSERT INTO t (name) VALUES ('c')");
    assertEquals("", text(statement.getGeneratedKeys()));
    assertFails(
        "42S22",
        () -> statement.execute("INSERT INTO t (name) VALUES ('d')", new String[] {"nothing"}));
    assertEquals("5", query("SELECT COUNT(*) FROM t"));
    statement.execute(
        "CREATE TABLE u (id UUID DEFAULT RANDOM_UUID(), made DATE DEFAULT CURRENT_DATE, fixed DATE DEFAULT DATE '2000-01-01')");
    statement.execute("INSERT INTO u DEFAULT VALUES", Statement.RETURN_GENERATED_KEYS);
    assertEquals(query("SELECT id, made FROM u"), text(statement.getGeneratedKeys()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBatchGoesOnAfterAFailureAndCountsTruly(boolean autoCommit) throws SQLException {
    connection.setAutoCommit(autoCommit);
    PreparedStatement insert =
        connection.prepareStatement("INSERT INTO t (name) VALUES (?)", new String[] {"name"});
    for (String name : List.of("a", "a", "b", "too long", "c")) {
      insert.setString(1, name);
      insert.addBatch();
    }
    BatchUpdateException failure = assertThrows(BatchUpdateException.class, insert::executeBatch);
    assertArrayEquals(new int[] {1, FAILED, 1, FAILED, 1}, failure.getUpdateCounts());
    assertEquals("23505", failure.getSQLState());
    assertEquals("22001", failure.getNextException().getNextException().getSQLState());
    assertEquals("a; b; c", text(insert.getGeneratedKeys()));
    assertEquals(0, insert.executeBatch().length);
    connection.rollback();
    assertEquals(autoCommit ? "3" : "0", query("SELECT COUNT(*) FROM t"));
  }

  @Test
  void aBatchOfTextsMayDefineWhatItUses() throws SQLException {
    for (String sql :
        List.of(
            "CREATE TABLE u (x INT)",
            "INSERT INTO u VALUES 1, 2;",
            "SELECT 1",
            "nonsense",
            "ALTER TABLE u ADD y INT",
            "UPDATE u SET y = 1")) {
      statement.addBatch(sql);
    }
    assertArrayEquals(
        new long[] {0, 2, FAILED, FAILED, 0, 2},
        assertThrows(BatchUpdateException.class, statement::executeLargeBatch)
            .getLargeUpdateCounts());
  }

  @Test
  void severalStatementsGiveSeveralResults() throws SQLException {
    assertFalse(
        statement.execute(
            "INSERT INTO t (name) VALUES ('a;'); SELECT name FROM t; /* ; */ SELECT 2;;"));
    assertEquals(1, statement.getUpdateCount());
    assertTrue(statement.getMoreResults());
    ResultSet first = statement.getResultSet();
    assertTrue(statement.getMoreResults(Statement.KEEP_CURRENT_RESULT));
    assertEquals("a;2", text(first) + text(statement.getResultSet()));
    assertFalse(statement.getMoreResults(Statement.CLOSE_ALL_RESULTS));
    assertEquals(-1, statement.getUpdateCount());
    assertTrue(first.isClosed());
    assertFalse(statement.execute("-- nothing"));
    PreparedStatement two = connection.prepareStatement("UPDATE t SET n = ?; SELECT n + ? FROM t");
    two.setInt(1, 3);
    two.setInt(2, 4);
    assertEquals(1, two.executeUpdate());
    assertTrue(two.getMoreResults());
    assertEquals("7", text(two.getResultSet()));
    assertTrue(
        assertThrows(SQLException.class, () -> statement.execute("SELECT 1;\n\nSELECT x"))
            .getMessage()
            .contains("line 3"));
  }

  @Test
  void theWrongKindOfStatementDoesNotRun() {
    assertFails("90002", () -> statement.executeQuery("INSERT INTO t (name) VALUES ('a')"));
    assertFails(
        "90001",
        () ->
            statement.executeUpdate(
                "SELECT * FROM FINAL TABLE (INSERT INTO t (name) VALUES ('a'))"));
    assertFails("90012", () -> statement.execute("INSERT INTO t (name) VALUES (?)"));
    assertFails(
        "90012", () -> connection.prepareStatement("INSERT INTO t (name) VALUES (?)").execute());
    assertFails("42S02", () -> connection.prepareStatement("SELECT * FROM nothing"));
    assertEquals("no rows", query("SELECT * FROM t"));
  }

  @Test
  void aPreparedStatementFollowsTheSchema() throws SQLException {
    PreparedStatement query = connection.prepareStatement("SELECT * FROM t WHERE name = ?");
    assertEquals(Types.VARCHAR, query.getParameterMetaData().getParameterType(1));
    assertTrue(query.getMetaData().isAutoIncrement(1));
    statement.execute("INSERT INTO t (name) VALUES ('a'); ALTER TABLE t DROP COLUMN n");
    query.setString(1, "a");
    assertEquals("1|a", text(query.executeQuery()));
    query.clearParameters();
    assertFails("90012", query::executeQuery);
    assertNull(connection.prepareStatement("DELETE FROM t").getMetaData());
  }

  @Test
  void escapesAndLimits() throws SQLException {
    assertEquals(
        "A|2024-01-02|10:00:00|2024-01-02 03:04:05|TRUE|12",
        query(
            "SELECT {fn UCASE('a')}, {d '2024-01-02'}, {t '10:00:00'}, {ts '2024-01-02 03:04:05'}, '%' LIKE '!%' {escape '!'}, {fn CONVERT('12', SQL_INTEGER)}"));
    assertEquals(
        "1|null",
        query("SELECT x, id FROM {oj SYSTEM_RANGE(1, 3) LEFT JOIN t ON id = x} {limit 1}"));
    statement.setMaxRows(2);
    statement.setMaxFieldSize(3);
    assertEquals(
        "1ab; 2ab",
        text(statement.executeQuery("SELECT x || 'abc' FROM SYSTEM_RANGE(1, 1000000000000)")));
    assertEquals(3, statement.executeUpdate("INSERT INTO t (n) SELECT x FROM SYSTEM_RANGE(1, 3)"));
  }

  @Test
  void aResultSetScrollsIfAsked() throws SQLException {
    ResultSet forward = statement.executeQuery("SELECT 1");
    assertFails("02000", () -> forward.getInt(1));
    assertFails("90128", forward::last);
    ResultSet rows =
        connection
            .createStatement(ResultSet.TYPE_SCROLL_SENSITIVE, ResultSet.CONCUR_UPDATABLE)
            .executeQuery("SELECT x FROM SYSTEM_RANGE(1, 5)");
    assertNotNull(connection.getWarnings());
    assertTrue(rows.absolute(-2) && rows.previous() && rows.relative(2) && rows.isLast());
    assertEquals(5, rows.getInt("x"));
    assertFalse(rows.relative(Integer.MAX_VALUE));
    assertTrue(
        rows.isAfterLast()
            && rows.previous()
            && rows.first()
            && !rows.absolute(-9)
            && rows.isBeforeFirst());
  }

  @Test
  void resultSetsCloseWhenJdbcSaysSo() throws SQLException {
    connection.setAutoCommit(false);
    ResultSet held = statement.executeQuery("SELECT 1");
    ResultSet unheld =
        connection
            .createStatement(
                ResultSet.TYPE_FORWARD_ONLY,
                ResultSet.CONCUR_READ_ONLY,
                ResultSet.CLOSE_CURSORS_AT_COMMIT)
            .executeQuery("SELECT 1");
    connection.commit();
    assertTrue(unheld.isClosed() && !held.isClosed());
    statement.closeOnCompletion();
    ResultSet next = statement.executeQuery("SELECT 2");
    assertTrue(held.isClosed() && !statement.isClosed());
    next.close();
    assertTrue(statement.isClosed());
  }

  @Test
  void aWriteCanBeReadAsATable() throws Exception {
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:");
        Connection graphs = DriverManager.getConnection("jdbc:dgcc:mem:;execution=graph")) {
      SqlScript.check(getClass().getResource("changed-rows.sql"), graphs, h2);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "INSERT INTO t (id) VALUES (1), (1)",
        "SELECT 1 / 0",
        "SELECT * FROM nowhere",
        "SELECT nothing FROM t",
        "SELECT CAST('x' AS INT)",
        "CREATE TABLE t (x INT)",
        "INSERT INTO t VALUES (1)",
        "SELECT nothing(1)",
        "SELECT n, COUNT(*) FROM t GROUP BY nothing",
        "SET SCHEMA nowhere",
        "DROP SEQUENCE nothing",
        "SELECT (SELECT x FROM SYSTEM_RANGE(1, 2))"
      })
  void aFailureHasH2sSubclassAndCode(String sql) throws SQLException {
    try (Connection h2 =
        DriverManager.getConnection(
            "jdbc:h2:mem:;INIT=CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR, n INT)")) {
      SQLException expected =
          assertThrows(SQLException.class, () -> h2.createStatement().execute(sql));
      SQLException actual = assertThrows(SQLException.class, () -> statement.execute(sql));
      assertEquals(
          List.of(expected.getClass().getSuperclass(), expected.getErrorCode()),
          List.of(actual.getClass(), actual.getErrorCode()));
    }
  }
}
