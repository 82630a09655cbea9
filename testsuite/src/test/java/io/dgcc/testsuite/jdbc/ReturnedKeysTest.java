package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The keys of upserts, and RETURNING where JDBC wants a count. */
class ReturnedKeysTest extends Connected {
  @BeforeEach
  void create() throws SQLException {
    statement.execute(
        "CREATE TABLE t (hidden INT INVISIBLE DEFAULT 7, id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR UNIQUE, n INT, twice INT AS (2 * n))");
  }

  @Test
  void returningGivesACountAndKeysOrElseAResult() throws SQLException {
    statement.setMaxRows(1);
    assertEquals(
        2,
        statement.executeUpdate(
            "INSERT INTO t (name, n) VALUES ('a', 1), ('b', 2) RETURNING name, twice"));
    assertEquals("a|2; b|4", text(statement.getGeneratedKeys()));
    assertTrue(
        statement.execute(
            "UPDATE t SET n = 5 WHERE id = 2 RETURNING twice", Statement.RETURN_GENERATED_KEYS));
    assertEquals("10", text(statement.getResultSet()));
    assertFails("90001", () -> statement.executeUpdate("SELECT * FROM OLD TABLE (DELETE FROM t)"));
    assertEquals("2", query("SELECT COUNT(*) FROM t"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBatchGathersWhatItsEntriesReturn(boolean autoCommit) throws SQLException {
    connection.setAutoCommit(autoCommit);
    PreparedStatement insert =
        connection.prepareStatement(
            "INSERT INTO t (name) VALUES ? ON CONFLICT DO NOTHING RETURNING name");
    for (String name : List.of("a", "b", "a", "c")) {
      insert.setString(1, name);
      insert.addBatch();
    }
    assertArrayEquals(new int[] {1, 1, 0, 1}, insert.executeBatch());
    assertEquals("a; b; c", text(insert.getGeneratedKeys()));
    statement.addBatch("DELETE FROM t WHERE name = 'a' RETURNING name");
    statement.addBatch("INSERT INTO t (name) VALUES 'd'");
    statement.addBatch("DELETE FROM t WHERE name = 'b' RETURNING name");
    assertArrayEquals(new int[] {1, 1, 1}, statement.executeBatch());
    assertEquals("a; b", text(statement.getGeneratedKeys()));
  }

  @Test
  void anUpsertGivesTheKeysOfTheRowsThatItUpdatesToo() throws SQLException {
    statement.execute("INSERT INTO t (name, n) VALUES ('a', 1)", new String[] {"hidden", "id"});
    assertEquals("7|1", text(statement.getGeneratedKeys()));
    String upsert =
        "INSERT INTO t (id, name, n) VALUES (1, 'a', 3), (9, 'b', 4) ON CONFLICT (id) DO UPDATE SET n = excluded.n";
    assertEquals(2, statement.executeUpdate(upsert, Statement.RETURN_GENERATED_KEYS));
    assertEquals("1|6; 9|8", text(statement.getGeneratedKeys()));
    assertEquals(
        1,
        statement.executeUpdate(
            "WITH w (k) AS (VALUES 9) UPDATE t SET n = 0 WHERE id IN (SELECT k FROM w)",
            new String[] {"name"}));
    assertEquals("b", text(statement.getGeneratedKeys()));
    statement.execute("UPDATE t SET n = 9 WHERE id = 1", new String[] {"twice", "hidden"});
    assertEquals("18|7", text(statement.getGeneratedKeys()));
  }
}
