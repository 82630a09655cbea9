package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.number;
import static io.dgcc.testsuite.durability.Databases.open;
import static io.dgcc.testsuite.durability.Databases.procedure;
import static io.dgcc.testsuite.durability.Databases.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dgcc.driver.CallResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A caller that waits for its commit, and finds nobody writing the log, writes it itself. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OwnSyncTest {
  private static final String[] SCHEMA = {
    "CREATE TABLE t (n INT PRIMARY KEY)",
    "CREATE PROCEDURE put(IN v INT) MODIFIES SQL DATA BEGIN ATOMIC INSERT INTO t VALUES (v); END"
  };

  private final SimulatedDisk disk = new SimulatedDisk();
  private final List<Thread> syncers = new CopyOnWriteArrayList<>();
  private volatile CompletableFuture<Void> maySync = CompletableFuture.completedFuture(null);
  private Connection connection;

  @BeforeEach
  void openDatabase() throws SQLException {
    connection = open(disk);
    run(connection, SCHEMA);
    disk.observer =
        step -> {
          if (step.startsWith("sync log")) {
            syncers.add(Thread.currentThread());
            maySync.join();
          }
        };
  }

  @AfterEach
  void closeDatabase() throws SQLException {
    maySync.complete(null);
    connection.close();
  }

  private long rowsAfterPowerLoss() throws SQLException {
    try (Connection reopened = open(disk.afterPowerLoss(() -> false))) {
      return number(reopened, "SELECT COUNT(*) FROM t");
    }
  }

  private static <T> FutureTask<T> start(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    new Thread(task).start();
    return task;
  }

  private static void await(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"CALL put(%d)", "INSERT INTO t VALUES (%d)", "interactive"})
  void aLoneCallerSyncsOnItsOwnThread(String how) throws SQLException {
    boolean interactive = how.equals("interactive");
    connection.setAutoCommit(!interactive);
    for (int n = 0; n < 200; n++) {
      run(connection, (interactive ? "INSERT INTO t VALUES (%d)" : how).formatted(n));
      if (interactive) {
        connection.commit();
      }
    }
    assertEquals(200, syncers.size());
    // The logger's check of the files, five times a second, may pick up a few.
    assertTrue(Collections.frequency(syncers, Thread.currentThread()) > 100, syncers::toString);
    assertEquals(200, rowsAfterPowerLoss());
  }

  @Test
  void callsRunDuringACallersSyncAndShareTheNext() throws Exception {
    maySync = new CompletableFuture<>();
    List<Connection> others = new ArrayList<>();
    List<FutureTask<Boolean>> blocking = new ArrayList<>();
    for (int n = 0; n < 4; n++) {
      others.add(open(disk));
    }
    for (Connection other : others) {
      String sql = "CALL put(" + blocking.size() + ")";
      blocking.add(start(() -> other.createStatement().execute(sql)));
      await(() -> !syncers.isEmpty());
    }
    await(() -> callsOfPut(connection) == 4);
    assertEquals(0, number(connection, "SELECT COUNT(*) FROM t"));
    assertFalse(blocking.stream().anyMatch(FutureTask::isDone));

    maySync.complete(null);
    for (int n = 0; n < 4; n++) {
      blocking.get(n).get();
      others.get(n).close();
    }
    // The last call to be counted may not have reached the log in time for the second.
    assertTrue(syncers.size() <= 3, syncers::toString);
    assertEquals(4, rowsAfterPowerLoss());
  }

  @Test
  void aBatchRunsDuringACallersSync() throws Exception {
    try (Connection lone = open(disk);
        Connection pipelined = open(disk)) {
      maySync = new CompletableFuture<>();
      FutureTask<Boolean> first = start(() -> lone.createStatement().execute("CALL put(0)"));
      await(() -> !syncers.isEmpty());
      CompletableFuture<CallResult> second = procedure(pipelined, "put").submit(1);
      await(() -> callsOfPut(connection) == 2);
      assertFalse(second.isDone());
      maySync.complete(null);
      first.get();
      second.get();
    }
    assertEquals(2, rowsAfterPowerLoss());
  }

  private static long callsOfPut(Connection connection) throws SQLException {
    return number(
        connection,
        "SELECT COALESCE(SUM(calls), 0) FROM SYS.CALLS WHERE name LIKE '%PUT%'");
  }

  @Test
  void interruptsDuringItsSyncsCloseNoFile(@TempDir Path directory) throws Exception {
    Path home = directory.resolve("db");
    try (Connection real = open(home)) {
      run(real, SCHEMA);
      FutureTask<Integer> inserts =
          new FutureTask<>(
              () -> {
                for (int n = 0; n < 300; n++) {
                  // The next check of the files then has to write this one again.
                  Files.deleteIfExists(home.resolve("owner.dgcc"));
                  run(real, "CALL put(" + n + ")");
                }
                return 300;
              });
      Thread caller = new Thread(inserts);
      caller.start();
      while (!inserts.isDone()) {
        caller.interrupt();
        LockSupport.parkNanos(50_000);
      }
      Databases.copyFiles(home, directory.resolve("copy"));
      try (Connection copy = open(directory.resolve("copy"))) {
        assertEquals((long) inserts.get(), number(copy, "SELECT COUNT(*) FROM t"));
      }
    }
  }

  @Test
  void aCallerNearTheEndOfItsStackLeavesTheSyncToTheLogger() throws Exception {
    try (PreparedStatement put = connection.prepareStatement("CALL put(?)")) {
      put.setInt(1, 0);
      put.execute();
      put.setInt(1, 1);
      syncers.clear();
      FutureTask<Boolean> deep = new FutureTask<>(() -> executeAsDeepAsItGoes(put));
      new Thread(null, deep, "deep", 1 << 19).start();
      deep.get();
    }
    assertEquals(List.of("dgcc-logger"), syncers.stream().map(Thread::getName).toList());
    assertEquals(2, rowsAfterPowerLoss());
  }

  @SuppressWarnings("InfiniteRecursion") // It ends when the stack does.
  private static boolean executeAsDeepAsItGoes(PreparedStatement statement) throws SQLException {
    try {
      return executeAsDeepAsItGoes(statement);
    } catch (StackOverflowError tooDeep) {
      return statement.execute();
    }
  }

  @Test
  void aVirtualThreadLeavesTheSyncToTheLogger() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21);
    FutureTask<Boolean> call =
        new FutureTask<>(() -> connection.createStatement().execute("CALL put(0)"));
    Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, call);
    call.get();
    assertEquals(List.of("dgcc-logger"), syncers.stream().map(Thread::getName).toList());
    assertEquals(1, rowsAfterPowerLoss());
  }
}
