package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Many transactions that want the same rows all get their work done. */
class ManyWaitersTest extends SharedDatabase {
  private static final int THREADS = 2_000;
  private static final int JOBS = 300;

  @ParameterizedTest
  @ValueSource(strings = {"SERIALIZABLE", "READ_COMMITTED"})
  void thousandsOfThreadsOnTenRowsAllCommit(String level) throws Exception {
    open(
        "",
        "CREATE TABLE t (id INT PRIMARY KEY, n INT); INSERT INTO t SELECT x, 0 FROM SYSTEM_RANGE(0, 9)");
    Connection holder = transaction();
    run(holder, "UPDATE t SET n = 0");
    List<Future<?>> clients = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      int client = i;
      Connection connection = connect(";AUTOCOMMIT=FALSE;isolation=" + level);
      clients.add(
          start(
              () -> {
                text(connection, "UPDATE t SET n = n + 1 WHERE id = ?", client % 10);
                if (client / 10 % 20 == 0) {
                  Thread.sleep(1);
                }
                connection.commit();
                return null;
              }));
    }
    awaitWaiting(THREADS);
    holder.commit();
    join(clients);
    assertEquals("TRUE", text(owner, "SELECT MIN(n) = MAX(n) AND SUM(n) = ? FROM t", THREADS));
  }

  /** One job is held throughout, so a worker that waited for it would never finish. */
  @ParameterizedTest
  @CsvSource({
    "SERIALIZABLE, id",
    "SERIALIZABLE, urgency DESC",
    "READ_COMMITTED, id",
    "READ_COMMITTED, urgency DESC"
  })
  void aQueueGivesEachJobToOneWorker(String level, String order) throws Exception {
    open(
        "",
        """
        CREATE TABLE job (id INT PRIMARY KEY, urgency INT, state VARCHAR(9));
        CREATE TABLE done (job INT);
        INSERT INTO job VALUES (0, 99, 'new')""");
    String take =
        "SELECT id FROM job WHERE state = 'new' ORDER BY "
            + order
            + " LIMIT 1 FOR UPDATE SKIP LOCKED";
    String settings = ";AUTOCOMMIT=FALSE;isolation=" + level;
    assertEquals("0", text(connect(settings), take));
    AtomicInteger finished = new AtomicInteger();
    List<Future<?>> workers = new CopyOnWriteArrayList<>();
    for (int worker = 0; worker < 4; worker++) {
      Connection connection = connect(settings);
      Random random = new Random(worker);
      workers.add(
          repeatUntil(
              () -> finished.get() >= JOBS || workers.stream().anyMatch(Future::isDone),
              () -> work(connection, take, random) ? finished.incrementAndGet() : 0));
    }
    for (int id = 1; id <= JOBS; id++) {
      text(owner, "INSERT INTO job VALUES (?, ?, 'new')", id, id % 7);
    }
    join(workers);
    assertEquals(
        JOBS + "|" + JOBS + "|1",
        text(owner, "SELECT COUNT(*), COUNT(DISTINCT job), MIN(job) FROM done"));
  }

  private static boolean work(Connection connection, String take, Random random)
      throws SQLException {
    String id = text(connection, take);
    if (id.equals("no rows") || random.nextInt(8) == 0) {
      connection.rollback();
      LockSupport.parkNanos(50_000);
      return false;
    }
    String finish = random.nextBoolean() ? "DELETE FROM job" : "UPDATE job SET state = 'done'";
    assertEquals("count 1", text(connection, finish + " WHERE id = " + id));
    run(connection, "INSERT INTO done VALUES (" + id + ")");
    connection.commit();
    return true;
  }
}
