package io.dgcc.testsuite.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import io.dgcc.testsuite.oracle.Outcome;
import java.net.URL;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A query of a snapshot works on batches and on several threads. It must give what H2 gives, and to
 * the last digit, row and message what it gives in a transaction that may write, which takes one
 * row at a time.
 */
class BatchesTest {
  private static final String URL = "jdbc:dgcc:mem:batches;workers=4";
  private static final int QUERIES = Integer.getInteger("queries", 120);

  /** It has {@link Outcome} leave the rows in their order. */
  private static final String AS_GIVEN = " /* ORDER BY */";

  private static Connection batches;

  @BeforeAll
  static void load() throws SQLException {
    batches = DriverManager.getConnection(URL);
    BatchQueries.load(batches);
  }

  @AfterAll
  static void drop() throws SQLException {
    batches.close();
  }

  private static Connection rowByRow(String url) throws SQLException {
    Connection connection = DriverManager.getConnection(url);
    connection.setAutoCommit(false);
    return connection;
  }

  private static void assertSame(Outcome expected, Outcome actual, String sql) {
    int at = Math.max(0, Strings.commonPrefix(expected.text(), actual.text()).length() - 60);
    assertTrue(
        expected.text().equals(actual.text()),
        () -> sql + "\nexpected " + excerpt(expected, at) + "\n but was " + excerpt(actual, at));
  }

  private static String excerpt(Outcome outcome, int from) {
    return Ascii.truncate(outcome.toString().substring(from), 200, "...");
  }

  @Test
  void answersAreThoseOfH2() throws SQLException {
    try (Database h2 = Database.h2(List.of())) {
      BatchQueries.load(h2.connection);
      for (int seed = 0; seed < QUERIES / 2; seed++) {
        String sql = new BatchQueries(seed, false).query();
        Outcome actual = Outcome.of(batches, sql);
        assertFalse(actual.failed(), () -> sql + actual);
        assertSame(h2.run(sql), actual, sql);
      }
    }
  }

  @Test
  void rowsOrderAndErrorsAreThoseOfOneRowAtATime() throws SQLException {
    int failures = 0;
    try (Connection rows = rowByRow(URL)) {
      for (int seed = 0; seed < QUERIES; seed++) {
        String sql = new BatchQueries(seed, true).query() + AS_GIVEN;
        Outcome expected = Outcome.of(rows, sql);
        rows.rollback();
        Outcome actual = Outcome.of(batches, sql);
        assertSame(expected, actual, sql);
        assertEquals(expected.message(), actual.message(), sql);
        failures += actual.failed() ? 1 : 0;
      }
    }
    assertTrue(failures > 0 && failures < QUERIES / 3, failures + " queries failed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      SELECT COUNT(*) FROM (SELECT id FROM big WHERE 9000 / (6000 - id) > 0 LIMIT 5000) # 5000
      SELECT COUNT(*) FROM big WHERE id <> 6000 AND 9000 / (6000 - id) = 9000 # 1
      SELECT id FROM big WHERE id > 5996 AND 9000 / (6000 - id) > 0 LIMIT 2 # 5997; 5999
      SELECT SUM(1 / (6000 - id)), SUM(CAST(id * 6 AS SMALLINT)) FROM big # error 22003
      SELECT SUM(1 / (5000 - id)), SUM(CAST(id * 6 AS SMALLINT)) FROM big # error 22012
      SELECT COUNT(*) FROM big WHERE id < 0 + n - n AND 1 = (SELECT 1 / (id - id) FROM few) # 0
      SELECT COUNT(*) FROM few p WHERE EXISTS (SELECT 1 FROM big q WHERE q.id / (20 - q.id) <= p.id) # 11
      SELECT COUNT(DISTINCT RAND()) = COUNT(*) FROM big # TRUE
      SELECT MAX(LENGTH(REPEAT('ab', 3000 + MOD(id, 2)))) FROM big # 6002
      """)
  void workAheadOfTheRowsLeavesNoTrace(String sql, String expected) {
    assertEquals(expected, Outcome.of(batches, sql).text());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT p.id, l.* FROM mid p, LATERAL (SELECT id, x FROM big WHERE k = p.k ORDER BY x, id LIMIT 2) l",
        "SELECT p.id, l.* FROM big p LEFT JOIN LATERAL (SELECT MAX(q.s) m, COUNT(*) z FROM few q WHERE q.n < p.n) l ON z > 2",
        "SELECT p.id, l.* FROM mid p, LATERAL (SELECT q.o, SUM(r.d) FROM few q JOIN mid r ON r.n = q.n WHERE q.id < p.k GROUP BY q.o) l",
        "SELECT id, e, (SELECT COUNT(*) FROM few, UNNEST(ARRAY[few.n, e]) y(v) WHERE v > 0) FROM mid, UNNEST(ARRAY[k, n]) z(e)",
        "SELECT ROWNUM, p.id, q.id FROM big p JOIN mid q ON q.id = p.k WHERE p.o AND ROWNUM <= 3000 AND MOD(ROWNUM + p.id, 3) > 0",
        "SELECT DISTINCT ON (k, o) id, s FROM big ORDER BY x DESC",
        "SELECT COUNT(*), SUM(id) FROM (SELECT id FROM big ORDER BY k FETCH FIRST 30 PERCENT ROWS WITH TIES)",
        "SELECT k, MODE(s), PERCENTILE_CONT(0.3) WITHIN GROUP (ORDER BY d), MEDIAN(t), CORR(k + n, id), BIT_XNOR_AGG(n),"
            + " RANK(5) WITHIN GROUP (ORDER BY n), JSON_OBJECTAGG(id: s), JSON_ARRAYAGG(n), GCD_AGG(n) FROM big GROUP BY k",
        "SELECT id, RATIO_TO_REPORT(d) OVER (PARTITION BY o), COUNT(*) OVER (ORDER BY k GROUPS 1 PRECEDING) FROM mid",
        "SELECT id FROM mid p WHERE UNIQUE (SELECT o FROM big WHERE k = p.k AND id < 900)"
      })
  void clausesThatKeepStateGiveTheSameInBatches(String sql) throws SQLException {
    try (Connection rows = rowByRow(URL)) {
      Outcome expected = Outcome.of(rows, sql + AS_GIVEN);
      assertFalse(expected.failed(), expected::toString);
      // The second run knows that the first was long.
      for (int run = 0; run < 2; run++) {
        assertSame(expected, Outcome.of(batches, sql + AS_GIVEN), sql);
      }
    }
  }

  @Test
  void aHandlerSeesNoErrorThatNoRowHas() {
    Outcome made =
        Outcome.of(
            batches,
            """
   CREATE FUNCTION known(v INT) RETURNS INT READS SQL DATA BEGIN ATOMIC
     DECLARE EXIT HANDLER FOR SQLEXCEPTION RETURN -1;
     RETURN (SELECT COUNT(*) FROM few WHERE v IN (SELECT id FROM mid WHERE id IN (id, 1 / (id - id))));
   END""");
    assertFalse(made.failed(), made::toString);
    assertEquals(
        "11|11",
        Outcome.of(batches, "SELECT MIN(known(id)), MAX(known(id)) FROM mid WHERE id < 30").text());
  }

  @Test
  void anOldSnapshotStaysAsItWasBesideAWriter() throws Exception {
    String url = "jdbc:dgcc:mem:written;workers=4";
    try (Connection writer = DriverManager.getConnection(url);
        Connection reader = DriverManager.getConnection(url)) {
      BatchQueries.load(writer);
      reader.setReadOnly(true);
      reader.setAutoCommit(false);
      Outcome.of(reader, "SELECT COUNT(*) FROM big");
      AtomicBoolean reading = new AtomicBoolean(true);
      CompletableFuture<Void> writing =
          CompletableFuture.runAsync(
              () -> churn(writer, reading), task -> new Thread(task).start());
      try {
        for (int seed = 1_000; seed < 1_000 + QUERIES / 3; seed++) {
          // The writes change the statistics, and so the plan and the order of its rows.
          String sql = new BatchQueries(seed, false).query();
          assertSame(Outcome.of(batches, sql), Outcome.of(reader, sql), sql);
        }
      } finally {
        reading.set(false);
        writing.join();
      }
      assertNotEquals(
          Outcome.of(reader, "SELECT SUM(k) FROM big"),
          Outcome.of(writer, "SELECT SUM(k) FROM big"));
    }
  }

  private static void churn(Connection writer, AtomicBoolean goesOn) {
    Random random = new Random(1);
    List<String> writes =
        List.of(
            "UPDATE %s SET k = MOD(k * 7 + 1, 800), s = u || 'is longer now', d = d + 1 WHERE id BETWEEN ? AND ?",
            "DELETE FROM %s WHERE id BETWEEN ? AND ?",
            "MERGE INTO %s (id, k, s) KEY (id) SELECT x, 5, 'put back again' FROM SYSTEM_RANGE(?, ?)");
    while (goesOn.get()) {
      boolean big = random.nextInt(4) > 0;
      int from = random.nextInt(big ? BatchQueries.BIG_ROWS : 700);
      Outcome outcome =
          Outcome.of(
              writer,
              writes.get(random.nextInt(3)).formatted(big ? "big" : "mid"),
              from,
              from + random.nextInt(80));
      assertFalse(outcome.failed(), outcome::toString);
      LockSupport.parkNanos(1_000_000);
    }
  }

  @Test
  void aQueryUnderReadCommittedSeesItsOwnWrites() throws SQLException {
    try (Connection own = rowByRow(URL)) {
      own.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
      String sql =
          "SELECT COUNT(*), SUM(q.n), SUM(p.k) FROM big p JOIN big q ON q.id = p.id WHERE p.k >= 0 AND p.id < 8000";
      Outcome expected =
          Outcome.of(
              batches,
              "SELECT COUNT(*), SUM(n + MOD(id, 2)), SUM(k + MOD(id, 2)) FROM big WHERE k >= 0 AND id < 8000 AND MOD(id, 5) > 0");
      Outcome.of(own, "UPDATE big SET k = k + 1, n = n + 1 WHERE MOD(id, 2) = 1");
      Outcome.of(own, "DELETE FROM big WHERE MOD(id, 5) = 0");
      assertSame(expected, Outcome.of(own, sql), sql);
      own.rollback();
    }
  }

  @Test
  void aTimeoutStopsTheHelpersToo() throws SQLException {
    try (Statement statement = batches.createStatement()) {
      statement.setQueryTimeout(1);
      SQLException failure =
          assertThrows(
              SQLException.class,
              () ->
                  statement.executeQuery(
                      "SELECT COUNT(*) FROM big p, big q, big y WHERE p.n + q.n + y.n = 999"));
      assertEquals("57014", failure.getSQLState());
    }
    assertFalse(
        Thread.getAllStackTraces().values().stream()
            .flatMap(Arrays::stream)
            .anyMatch(call -> call.getClassName().endsWith(".ScanStep")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM (SELECT DISTINCT p.id, q.id j FROM big p, big q)",
        "SELECT p.id, q.id, COUNT(*) FROM big p, big q GROUP BY p.id, q.id HAVING COUNT(*) > 1",
        "SELECT p.n + q.n FROM big p, big q ORDER BY 1 OFFSET 50000000 ROWS",
        "SELECT COUNT(*) FROM big WHERE b + 0.5 NOT IN (SELECT p.id * 9000.0 + q.id FROM big p, big q)"
      })
  void batchesKeepToTheLimitOnMemory(String sql) throws SQLException {
    try (Connection small = DriverManager.getConnection("jdbc:dgcc:mem:;maxMemory=16m")) {
      Outcome.of(small, "CREATE TABLE big AS SELECT x id, x n, x b FROM SYSTEM_RANGE(1, 9000)");
      assertEquals("error 53200", Outcome.of(small, sql).text());
    }
  }
}
