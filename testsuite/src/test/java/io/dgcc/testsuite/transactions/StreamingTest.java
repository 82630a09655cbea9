package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A query with a fetch size is read from its snapshot a few rows at a time. */
class StreamingTest extends SharedDatabase {
  private static final int ROWS = 2_000;

  /** 40 MB, where a statement may work in 4 MB. */
  private static final String LARGE = "SELECT id, n, REPEAT(note, 1000) FROM t ORDER BY id";

  @BeforeEach
  void fill() throws SQLException {
    open(
        ";maxMemory=16M",
        "CREATE TABLE t (id INT PRIMARY KEY, n INT, note VARCHAR);"
            + " INSERT INTO t SELECT x, 0, REPEAT('x', 20) FROM SYSTEM_RANGE(1, "
            + ROWS
            + ")");
  }

  private static ResultSet stream(Connection connection, String query) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(query);
    statement.setFetchSize(10);
    return statement.executeQuery();
  }

  private static void assertRows(ResultSet rows, int first, int last) throws SQLException {
    for (int id = first; id <= last; id++) {
      assertTrue(rows.next());
      assertEquals(id, rows.getInt(1));
      assertEquals(0, rows.getInt(2));
      assertEquals(20_000, rows.getString(3).length());
    }
  }

  @Test
  void withNoFetchSizeTheResultIsTooLarge() {
    assertFails("53200", () -> run(owner, LARGE));
  }

  @Test
  void itsConnectionMayWriteAndChangeTheSchemaMeanwhile() throws SQLException {
    Connection reader = connect("");
    ResultSet rows = stream(reader, LARGE);
    assertRows(rows, 1, 25);
    run(
        reader,
        "UPDATE t SET n = 1; DELETE FROM t WHERE MOD(id, 2) = 0; INSERT INTO t VALUES (9999, 1, '')");
    assertEquals(ROWS / 2 + 1, number(owner, "SELECT SUM(n) FROM t"));
    assertRows(rows, 26, 1_000);
    run(reader, "DROP TABLE t");
    assertRows(rows, 1_001, ROWS);
    assertFalse(rows.next());
  }

  @Test
  void twoStreamsOfAReadOnlyTransactionShareItsSnapshotAndOutlastIt() throws SQLException {
    Connection reader = readOnlyTransaction();
    ResultSet one = stream(reader, LARGE);
    run(owner, "UPDATE t SET n = 1");
    ResultSet other = stream(reader, LARGE);
    assertRows(one, 1, 500);
    assertRows(other, 1, ROWS);
    reader.commit();
    run(owner, "DELETE FROM t");
    assertRows(one, 501, ROWS);
    assertFalse(one.next());
  }

  @ParameterizedTest
  @ValueSource(strings = {"result", "statement", "connection", "last row"})
  void itsVersionsGoWhenItEnds(String end) throws Exception {
    Connection reader = connect("");
    ResultSet rows = stream(reader, LARGE);
    // Twice, so that there is enough for a sweep.
    run(owner, "UPDATE t SET n = 1; UPDATE t SET n = 2");
    long keptBytes = number(owner, "SELECT version_bytes FROM sys.memory");
    assertTrue(keptBytes > ROWS * 8, () -> keptBytes + " bytes");
    switch (end) {
      case "result" -> rows.close();
      case "statement" -> rows.getStatement().close();
      case "connection" -> reader.close();
      default -> {
        assertRows(rows, 1, ROWS);
        assertFalse(rows.next());
      }
    }
    await("SELECT version_bytes < " + keptBytes / 2 + " FROM sys.memory");
  }

  @Test
  void aFailureInALaterRowComesFromNext() throws SQLException {
    ResultSet rows =
        stream(connect(""), "SELECT id, n / (1000 - id), REPEAT(note, 1000) FROM t ORDER BY id");
    assertRows(rows, 1, 500);
    assertFails("22012", () -> assertRows(rows, 501, ROWS));
    assertEquals(ROWS, number(owner, "SELECT COUNT(*) FROM t"));
  }
}
