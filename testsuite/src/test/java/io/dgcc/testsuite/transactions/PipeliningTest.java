package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.Procedure;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Submitted calls keep their order and their transaction. */
class PipeliningTest extends SharedDatabase {
  private static final String SCHEMA =
      """
      CREATE TABLE t (id INT PRIMARY KEY, n INT);
      INSERT INTO t SELECT x, 0 FROM SYSTEM_RANGE(0, 999);
      CREATE PROCEDURE bump(IN k INT) MODIFIES SQL DATA UPDATE t SET n = n + 1 WHERE id = k;
      CREATE PROCEDURE look(IN k INT, OUT found INT) READS SQL DATA SELECT n INTO found FROM t WHERE id = k;
      CREATE PROCEDURE refuse(IN k INT) SIGNAL SQLSTATE '45000'""";

  @ParameterizedTest
  @CsvSource({"SERIALIZABLE, true", "SERIALIZABLE, false", "READ_COMMITTED, true"})
  void allThatFollowsADeadlocksVictimFails(String level, boolean commits) throws Exception {
    open("", SCHEMA);
    Connection older = transaction();
    Connection victim = connect(";AUTOCOMMIT=FALSE;isolation=" + level);
    Procedure bump = procedure(victim, "bump");
    run(older, "CALL bump(2)");
    bump.submit(1).get();
    Future<?> lost = bump.submit(2);
    Future<?> queued = bump.submit(3);
    awaitWaiting(1);
    run(older, "CALL bump(1)");
    older.commit();
    assertCallFails("40001", lost);
    assertCallFails("40001", queued);
    assertCallFails("40001", bump.submit(4));
    assertFails("40001", () -> run(victim, "UPDATE t SET n = 1 WHERE id = 5"));
    assertFails("40001", () -> run(victim, "SELECT * FROM t"));
    if (commits) {
      assertFails("40001", victim::commit);
    } else {
      victim.rollback();
    }
    bump.submit(6).get();
    victim.commit();
    assertEquals("1|1; 2|1; 6|1", text(owner, "SELECT * FROM t WHERE n > 0"));
  }

  /** Each transaction bumps the same three rows in its own order, and commits without looking. */
  @Test
  void transactionsCommitWholeOrNotAtAll() throws Exception {
    open("", SCHEMA);
    AtomicInteger commits = new AtomicInteger();
    List<Future<?>> clients = new ArrayList<>();
    for (int client = 0; client < 4; client++) {
      Connection connection = transaction();
      Procedure bump = procedure(connection, "bump");
      Random random = new Random(client);
      clients.add(
          repeatUntil(
              () -> commits.get() >= 300,
              () -> {
                List<Integer> ids = new ArrayList<>(List.of(0, 1, 2));
                Collections.shuffle(ids, random);
                List<CompletableFuture<CallResult>> calls = ids.stream().map(bump::submit).toList();
                try {
                  connection.commit();
                } catch (SQLException e) {
                  assertEquals("40001", e.getSQLState(), e::toString);
                  return null;
                }
                join(calls);
                return commits.incrementAndGet();
              }));
    }
    join(clients);
    assertEquals(commits + "|" + commits, text(owner, "SELECT MIN(n), MAX(n) FROM t WHERE id < 3"));
  }

  @Test
  void aReadSeesItsConnectionsUnansweredCalls() throws Exception {
    open("", SCHEMA);
    Connection holder = transaction();
    run(holder, "CALL bump(1)");
    Connection client = connect("");
    Future<?> parked = procedure(client, "bump").submit(1);
    awaitWaiting(1);
    Future<String> read = start(() -> text(client, "SELECT n FROM t WHERE id = 1"));
    holder.commit();
    assertEquals("2", read.get());
    parked.get();
    for (int expected = 1; expected <= 200; expected++) {
      Future<?> call = procedure(client, "bump").submit(2);
      assertEquals(expected, number(client, "SELECT n FROM t WHERE id = 2"));
      call.get();
    }
  }

  /** The first call is held up until every callback is attached, so none runs on this thread. */
  @ParameterizedTest
  @ValueSource(strings = {"mem:callbacks", "mem:callbacks;execution=pieces;maxBatch=7", "file:"})
  void callbacksRunInTheOrderSubmitted(String place, @TempDir Path directory) throws Exception {
    openAt(place.equals("file:") ? place + directory : place, SCHEMA);
    Connection holder = transaction();
    run(holder, "CALL bump(0)");
    Connection client = connect("");
    List<Procedure> procedures =
        List.of(procedure(client, "bump"), procedure(client, "look"), procedure(client, "refuse"));
    Queue<Integer> order = new ConcurrentLinkedQueue<>();
    List<Future<?>> callbacks = new ArrayList<>();
    for (int i = 0; i < 600; i++) {
      int call = i;
      callbacks.add(
          procedures
              .get(i % 3)
              .submit(i)
              .handle(
                  (answer, failure) -> {
                    if (call == 100) {
                      stayBusy();
                    }
                    return order.add(call);
                  }));
    }
    holder.commit();
    Waits.until(() -> order.size() == callbacks.size());
    assertEquals(IntStream.range(0, 600).boxed().toList(), List.copyOf(order));
    run(owner, "SHUTDOWN");
  }

  /** Only a callback that blocks may be overtaken, and not one that is slow. */
  private static void stayBusy() {
    long start = System.nanoTime();
    while (System.nanoTime() - start < TimeUnit.MILLISECONDS.toNanos(150)) {
      Thread.onSpinWait();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"calls", "pieces"})
  void graphsAreUsedBesideAnOpenTransaction(String execution) throws Exception {
    open(";workers=2;execution=" + execution, SCHEMA);
    Connection open = transaction();
    run(open, "UPDATE t SET n = 50 WHERE id = 0; SELECT n FROM t WHERE id = 1");
    Future<?> parked = procedure(connect(""), "bump").submit(0);
    awaitWaiting(1);
    long graphs = number(owner, "SELECT graphs FROM sys.graphs");
    int rounds = 0;
    while (number(owner, "SELECT graphs FROM sys.graphs") == graphs) {
      assertTrue(++rounds < 100, "No batch ran as a graph");
      pipeline(owner, "bump", 998, i -> new Object[] {2 + i});
    }
    assertFalse(parked.isDone());
    open.commit();
    parked.get();
    assertEquals(51 + 998L * rounds, number(owner, "SELECT SUM(n) FROM t"));
  }
}
