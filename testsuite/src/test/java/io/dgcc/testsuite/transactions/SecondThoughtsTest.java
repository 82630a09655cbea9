package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A statement that waits, runs again or is refused leaves its transaction as it would have been.
 */
class SecondThoughtsTest extends SharedDatabase {
  private static final String TABLE =
      "CREATE TABLE t (id INT PRIMARY KEY, n INT); INSERT INTO t VALUES (1, 0), (2, 0);";

  @Test
  void aStatementThatRunsAgainHasItsOwnCurrentValues() throws Exception {
    open(
        "",
        TABLE
            + """
    CREATE SEQUENCE s;
    CREATE TABLE drawn (old BIGINT, next BIGINT, latest BIGINT);
    CREATE PROCEDURE draw() MODIFIES SQL DATA BEGIN ATOMIC
      DECLARE old, i BIGINT;
      SET old = CURRENT VALUE FOR s;
      SET i = NEXT VALUE FOR s;
      INSERT INTO drawn VALUES (old, i, CURRENT VALUE FOR s);
    END;
    CREATE PROCEDURE twice() MODIFIES SQL DATA BEGIN ATOMIC
      CALL draw(); CALL draw(); UPDATE t SET n = 2 WHERE id = 1;
    END""");
    Connection holder = transaction();
    Connection drawer = transaction();
    run(holder, "UPDATE t SET n = 1 WHERE id = 1");
    run(drawer, "SELECT NEXT VALUE FOR s");
    Future<?> call = start(() -> run(drawer, "CALL twice()"));
    awaitWaiting(1);
    holder.commit();
    call.get();
    assertEquals("1|2|2; 2|3|3", text(drawer, "SELECT * FROM drawn"));
  }

  @Test
  void aReadOnlyTransactionKeepsItsSnapshotPastATimeout() throws SQLException {
    open("", TABLE + "CREATE TABLE u (id INT PRIMARY KEY); INSERT INTO u VALUES (1)");
    Connection report = readOnlyTransaction();
    assertEquals(0, number(report, "SELECT SUM(n) FROM t"));
    run(transaction(), "DELETE FROM u");
    run(report, "SET LOCK_TIMEOUT 1");
    assertFails("HYT00", () -> run(report, "SELECT * FROM u FOR UPDATE"));
    run(owner, "UPDATE t SET n = 9");
    assertEquals(0, number(report, "SELECT SUM(n) FROM t"));
  }

  @Test
  void aTimeoutThatRacesADeadlockRollsNothingBack() throws Exception {
    open("", TABLE);
    Connection older = transaction();
    Connection younger = transaction();
    run(younger, "SET LOCK_TIMEOUT 1");
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      run(older, "UPDATE t SET n = 1 WHERE id = 1");
      run(younger, "UPDATE t SET n = 2 WHERE id = 2");
      Future<?> crossing =
          start(
              () -> {
                SQLException failure =
                    assertThrows(
                        SQLException.class, () -> run(younger, "DELETE FROM t WHERE id = 1"));
                if (failure.getSQLState().equals("HYT00")) {
                  assertEquals(2, number(younger, "SELECT n FROM t WHERE id = 2"));
                }
                younger.rollback();
                return null;
              });
      LockSupport.parkNanos(850_000 + random.nextInt(400_000));
      run(older, "UPDATE t SET n = 1 WHERE id = 2");
      crossing.get();
      older.rollback();
    }
  }

  @Test
  void aStatementThatWillNotWaitClosesNoCycle() throws Exception {
    open("", TABLE);
    Connection older = transaction();
    Connection younger = transaction();
    run(older, "UPDATE t SET n = 1 WHERE id = 1");
    run(younger, "UPDATE t SET n = 2 WHERE id = 2");
    Future<?> waiting = start(() -> run(younger, "UPDATE t SET n = 2 WHERE id = 1"));
    awaitWaiting(1);
    assertFails("HYT00", () -> run(older, "SELECT n FROM t WHERE id = 2 FOR UPDATE NOWAIT"));
    older.commit();
    waiting.get();
    assertEquals("2; 2", text(younger, "SELECT n FROM t"));
  }

  @ParameterizedTest
  @CsvSource({
    "SELECT n FROM t, true",
    "SELECT n FROM t, false",
    "UPDATE t SET n = 1 - n, true",
    "UPDATE t SET n = 1 - n, false"
  })
  void aCallerThatOverflowsItsStackHarmsNobody(String sql, boolean autoCommit) throws Exception {
    open("", TABLE);
    FutureTask<StackOverflowError> caller =
        new FutureTask<>(
            () -> {
              try (Connection connection = connect(";AUTOCOMMIT=" + autoCommit)) {
                PreparedStatement statement = connection.prepareStatement(sql);
                return assertThrows(StackOverflowError.class, () -> dive(statement));
              }
            });
    new Thread(null, caller, "diver", 1 << 18).start();
    caller.get();
    assertEquals("count 2", text(owner, "DELETE FROM t"));
  }

  @SuppressWarnings("InfiniteRecursion") // It is meant to overflow.
  private static void dive(PreparedStatement statement) throws SQLException {
    statement.execute();
    statement.getConnection().commit();
    dive(statement);
  }
}
