package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.engine.schedule.Engine;
import io.dgcc.session.Database;
import io.dgcc.testsuite.oracle.Outcome;
import io.dgcc.testsuite.remote.Reach;
import java.io.IOException;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Work that is running or waiting can be stopped, and leaves nothing behind. */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@ParameterizedClass
@EnumSource(Reach.class)
class StoppingTest {
  private static final String ENDLESS_QUERY =
      "SELECT SUM(MOD(a.x * b.x, 7)) FROM SYSTEM_RANGE(1, 9999999) a, SYSTEM_RANGE(1, 9999999) b";
  private static final String ENDLESS = "UPDATE t SET n = (" + ENDLESS_QUERY + ")";

  @Parameter Reach reach;
  private Reach.Site site;
  private final ExecutorService threads = Waits.threads();
  private Connection holder;
  private Connection other;

  @BeforeEach
  void connect() throws SQLException, IOException {
    site = reach.open();
    holder = site.connect(";lockTimeout=60000");
    other = site.connect(";lockTimeout=60000");
    holder
        .createStatement()
        .execute("CREATE TABLE t (id INT PRIMARY KEY, n INT); INSERT INTO t VALUES (1, 0), (2, 0)");
    holder.setAutoCommit(false);
  }

  @AfterEach
  void close() throws SQLException {
    holder.close();
    other.close();
    site.close();
    threads.shutdown();
  }

  private <T> Future<T> blocked(Callable<T> work) throws Exception {
    holder.createStatement().execute("UPDATE t SET n = 1 WHERE id = 1");
    Engine engine = site.owner().unwrap(Database.class).engine();
    Future<T> waiting = threads.submit(work);
    Waits.until(() -> engine.waitingSessions() == 1);
    return waiting;
  }

  private static SQLException failure(Future<?> work) {
    return (SQLException)
        assertThrows(ExecutionException.class, () -> work.get(30, TimeUnit.SECONDS)).getCause();
  }

  @Test
  void cancelStopsARunningStatementAndNotTheNext() throws Exception {
    Statement statement = other.createStatement();
    Future<?> running = threads.submit(() -> statement.execute(ENDLESS));
    while (!running.isDone()) {
      statement.cancel();
      Thread.sleep(20);
    }
    assertEquals("57014", failure(running).getSQLState());
    assertEquals(2, statement.executeUpdate("UPDATE t SET n = 1 WHERE n = 0"));
  }

  @Test
  void timeoutsStopRunningAndWaiting() throws Exception {
    other.createStatement().execute("SET QUERY_TIMEOUT 30");
    assertThrows(SQLTimeoutException.class, () -> other.createStatement().execute(ENDLESS));
    other.createStatement().execute("SET QUERY_TIMEOUT 0");
    holder.createStatement().execute("DELETE FROM t");
    Statement statement = other.createStatement();
    statement.setQueryTimeout(1);
    assertThrows(SQLTimeoutException.class, () -> statement.execute("DELETE FROM t"));
  }

  @Test
  void cancelAndTimeoutsStopASnapshotRead() throws Exception {
    Statement statement = other.createStatement();
    Future<?> running = threads.submit(() -> statement.execute(ENDLESS_QUERY));
    while (!running.isDone()) {
      statement.cancel();
      Thread.sleep(20);
    }
    assertEquals("57014", failure(running).getSQLState());
    statement.execute("SET QUERY_TIMEOUT 30");
    assertThrows(SQLTimeoutException.class, () -> statement.execute(ENDLESS_QUERY));
  }

  @Test
  void cancelStopsAWaitingBatch() throws Exception {
    Statement statement = other.createStatement();
    statement.addBatch("UPDATE t SET n = 5 WHERE id = 2");
    statement.addBatch("UPDATE t SET n = 5 WHERE id = 1");
    statement.addBatch("UPDATE t SET n = 6 WHERE id = 2");
    Future<?> batch = blocked(statement::executeBatch);
    statement.cancel();
    assertArrayEquals(
        new int[] {1, Statement.EXECUTE_FAILED, Statement.EXECUTE_FAILED},
        ((BatchUpdateException) failure(batch)).getUpdateCounts());
    assertEquals("5", Outcome.of(other, "SELECT n FROM t WHERE id = 2").text());
  }

  @Test
  void aBatchThatIsADeadlocksVictimGoesNoFurther() throws Exception {
    other.setAutoCommit(false);
    other.createStatement().execute("UPDATE t SET n = 2 WHERE id = 2");
    Future<?> waiting =
        blocked(() -> other.createStatement().execute("UPDATE t SET n = 2 WHERE id = 1"));
    Statement statement = holder.createStatement();
    for (String sql :
        List.of(
            "INSERT INTO t VALUES (3, 0)",
            "DELETE FROM t WHERE id = 2",
            "INSERT INTO t VALUES (4, 0)")) {
      statement.addBatch(sql);
    }
    BatchUpdateException failure =
        assertThrows(BatchUpdateException.class, statement::executeBatch);
    assertEquals(
        0,
        assertInstanceOf(SQLTransactionRollbackException.class, failure.getCause()).getErrorCode());
    assertTrue(
        Arrays.stream(failure.getUpdateCounts())
            .allMatch(count -> count == Statement.EXECUTE_FAILED));
    waiting.get();
    holder.commit();
    assertEquals("1|2; 2|2", Outcome.of(other, "SELECT * FROM t").text());
  }

  @Test
  void abortEndsAWaitAndRollsBack() throws Exception {
    other.setAutoCommit(false);
    other.createStatement().execute("DELETE FROM t WHERE id = 2");
    Future<?> waiting = blocked(() -> other.createStatement().execute("DELETE FROM t"));
    other.abort(Runnable::run);
    assertInstanceOf(SQLNonTransientConnectionException.class, failure(waiting));
    assertFalse(other.isValid(0));
    assertEquals("1; 2", Outcome.of(holder, "SELECT id FROM t").text());
  }

  @Test
  void closingRollsBackAndWakesThoseWhoWait() throws Exception {
    Future<Outcome> waiting = blocked(() -> Outcome.of(other, "UPDATE t SET n = n + 10"));
    holder.close();
    assertEquals("count 2", waiting.get().text());
    assertEquals("10; 10", Outcome.of(other, "SELECT n FROM t").text());
  }

  @Test
  void shutdownFailsThoseWhoWait() throws Exception {
    Future<?> waiting = blocked(() -> other.createStatement().execute("DELETE FROM t"));
    site.connect("").createStatement().execute("SHUTDOWN");
    assertEquals("90098", failure(waiting).getSQLState());
    assertFalse(holder.isValid(0));
    assertTrue(other.isClosed());
  }
}
