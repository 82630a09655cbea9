package io.dgcc.testsuite.batches;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dgcc.bench.run.Jvm;
import io.dgcc.driver.DgccConnection;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys are worked out ahead of a call, on paths that it may never take. That must harm nothing. */
class BindingTest {
  private static final String ENDLESS_MATCH = "REGEXP_LIKE(word, '(.*a){20}b')";
  private static final String WORD = "a".repeat(60) + "!";
  private static final String[] TABLE = {
    "CREATE TABLE t(id INT PRIMARY KEY, v INT)", "INSERT INTO t VALUES (1, 0), (2, 0)"
  };

  @ParameterizedTest
  @ValueSource(strings = {"serial", "auto", "calls", "pieces"})
  void endlessWorkOnArgumentsCountsOnlyIfTheCallDoesIt(String execution) throws SQLException {
    try (Connection connection =
        DriverManager.getConnection("jdbc:dgcc:mem:;callTimeout=200;execution=" + execution)) {
      Sql.execute(connection, TABLE);
      Sql.execute(
          connection,
          """
          CREATE PROCEDURE p(IN word VARCHAR(100)) BEGIN ATOMIC
            UPDATE t SET v = v + 1 WHERE id = 1;
            IF (SELECT v FROM t WHERE id = 1) = 2 THEN
              UPDATE t SET v = 7 WHERE id = CASEWHEN(%1$s, 1, 2);
              IF %1$s THEN DELETE FROM t WHERE id = 2; END IF;
            END IF;
          END"""
              .formatted(ENDLESS_MATCH));
      String call = "CALL p('" + WORD + "')";
      Sql.execute(connection, call);
      assertEquals(
          "57014",
          assertThrows(SQLException.class, () -> Sql.execute(connection, call)).getSQLState());
      assertEquals(List.of("1|1", "2|0"), Sql.rows(connection, "SELECT * FROM t"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "calls", "pieces"})
  void aBranchThatWouldFillTheHeapLosesNoCommit(String execution, @TempDir Path directory)
      throws Exception {
    Jvm small = new Jvm(List.of("-Xmx128m", "-XX:TieredStopAtLevel=1"));
    assertEquals(3L, small.run(new Overfill(directory.toString(), execution)));
    // That JVM ended with the database open, so this replays its log.
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:file:" + directory)) {
      assertEquals(3, Sql.number(connection, "SELECT v FROM t WHERE id = 2"));
    }
  }

  private record Overfill(String directory, String execution) implements Jvm.Task<Long> {
    @Override
    public Long call() throws SQLException {
      Connection connection =
          DriverManager.getConnection("jdbc:dgcc:file:" + directory + ";execution=" + execution);
      Sql.execute(connection, TABLE);
      Sql.execute(
          connection,
          """
          CREATE PROCEDURE p(IN n INT) BEGIN ATOMIC
            DECLARE a, b, c VARCHAR;
            IF (SELECT v FROM t WHERE id = 1) = 1 THEN
              SET a = REPEAT('a', n); SET b = REPEAT('b', n); SET c = REPEAT('c', n);
            END IF;
            UPDATE t SET v = v + 1 WHERE id = 2;
          END""",
          "CALL p(60000000)");
      connection.unwrap(DgccConnection.class).procedure("p").submit(60_000_000).join();
      Sql.execute(connection, "CALL p(1)");
      return Sql.number(connection, "SELECT v FROM t WHERE id = 2");
    }
  }
}
