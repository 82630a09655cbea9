package io.dgcc.testsuite.batches;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.session.Database;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What calls may expect of one another: order, fairness, and failures that stay their own. */
class SchedulingTest {
  private static final String TRANSFER =
      """
      CREATE PROCEDURE transfer(IN src INT, IN dst INT, IN amount INT) MODIFIES SQL DATA
      BEGIN ATOMIC
        DECLARE have INT;
        SELECT balance INTO have FROM account WHERE id = src;
        IF have < amount THEN SIGNAL SQLSTATE '45000'; END IF;
        UPDATE account SET balance = balance - amount WHERE id = src;
        UPDATE account SET balance = balance + amount WHERE id = dst;
      END""";

  private static final String RISKY =
      """
      CREATE PROCEDURE risky(IN fault INT, OUT seen INT) MODIFIES SQL DATA
      BEGIN ATOMIC
        UPDATE account SET balance = balance + 1 WHERE id = 1;
        INSERT INTO journal(note) VALUES ('step');
        SELECT balance INTO seen FROM account WHERE id = 1;
        CASE fault
          WHEN 1 THEN INSERT INTO account VALUES (2, 0);
          WHEN 2 THEN UPDATE account SET balance = balance / 0 WHERE id = 3;
          WHEN 3 THEN INSERT INTO journal(note) VALUES ('far too long');
          WHEN 4 THEN LOOP UPDATE account SET balance = 0 WHERE id = 4; END LOOP;
          ELSE BEGIN END;
        END CASE;
      END""";

  private static final AtomicInteger DATABASES = new AtomicInteger();

  private String url;
  private Connection connection;

  private void open(String settings) throws SQLException {
    url = "jdbc:dgcc:mem:scheduling" + DATABASES.incrementAndGet();
    connection = DriverManager.getConnection(url + ";" + settings);
    Sql.execute(
        connection,
        "CREATE TABLE account(id INT PRIMARY KEY, balance INT NOT NULL)",
        "CREATE TABLE journal(id INT AUTO_INCREMENT PRIMARY KEY, note VARCHAR(5))",
        "INSERT INTO account SELECT x, 100 FROM SYSTEM_RANGE(0, 9)",
        TRANSFER,
        RISKY,
        "CREATE PROCEDURE spin() BEGIN DECLARE n INT; LOOP SET n = 1; END LOOP; END",
        "CREATE PROCEDURE note(IN who VARCHAR(5)) INSERT INTO journal(note) VALUES (who)");
  }

  @AfterEach
  void shutDown() throws SQLException {
    Sql.execute(connection, "SHUTDOWN");
    connection.close();
  }

  private static Procedure procedure(Connection on, String name) throws SQLException {
    return on.unwrap(DgccConnection.class).procedure(name);
  }

  private static String stateOf(Future<?> future) {
    return ((SQLException) assertThrows(ExecutionException.class, future::get).getCause())
        .getSQLState();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "calls", "pieces"})
  void sixtyFourThreadsConserveMoneyAndNeverConflict(String execution) throws Exception {
    open("execution=" + execution);
    ExecutorService threads = Executors.newFixedThreadPool(64);
    List<Callable<Integer>> clients = new ArrayList<>();
    for (int seed = 0; seed < 64; seed++) {
      Random random = new Random(seed);
      clients.add(() -> transfers(random));
    }
    int done = 0;
    for (Future<Integer> client : threads.invokeAll(clients)) {
      done += client.get();
    }
    threads.shutdown();
    assertTrue(done > 0);
    assertEquals(
        List.of("1000|0"),
        Sql.rows(connection, "SELECT SUM(balance), LEAST(MIN(balance), 0) FROM account"));
  }

  private int transfers(Random random) throws SQLException {
    int done = 0;
    try (Connection own = DriverManager.getConnection(url);
        CallableStatement call = own.prepareCall("{call transfer(?, ?, ?)}")) {
      for (int i = 0; i < 500; i++) {
        call.setInt(1, random.nextInt(10));
        call.setInt(2, random.nextInt(10));
        call.setInt(3, random.nextInt(60));
        try {
          call.execute();
          done++;
        } catch (SQLException refused) {
          assertEquals("45000", refused.getSQLState());
        }
      }
    }
    return done;
  }

  @ParameterizedTest
  @CsvSource({
    "1,23505,pieces",
    "2,22012,pieces",
    "3,22001,pieces",
    "4,57014,pieces",
    "1,23505,calls",
    "2,22012,calls",
    "3,22001,calls",
    "4,57014,calls"
  })
  void aFailedCallLeavesNothingAndItsNeighboursSucceed(int fault, String state, String vertices)
      throws Exception {
    open("workers=4;callTimeout=300;execution=" + vertices);
    Procedure risky = procedure(connection, "risky");
    Future<?> ahead = procedure(connection, "spin").submit();
    List<CompletableFuture<CallResult>> calls = new ArrayList<>();
    for (int i = 0; i < 101; i++) {
      calls.add(risky.submit(i == 50 ? fault : 0));
    }
    assertEquals("57014", stateOf(ahead));
    assertEquals(state, stateOf(calls.remove(50)));
    for (int i = 0; i < calls.size(); i++) {
      assertEquals(101 + i, calls.get(i).get().getObject(2));
    }
    assertEquals(1100, Sql.number(connection, "SELECT SUM(balance) FROM account"));
    assertEquals(100, Sql.number(connection, "SELECT COUNT(*) FROM journal"));
  }

  @Test
  void higherPriorityGoesFirstAndNobodyStarves() throws Exception {
    open("execution=serial;maxBatch=1;callTimeout=500");
    try (Connection low = DriverManager.getConnection(url + ";priority=0");
        Connection high = DriverManager.getConnection(url + ";priority=9")) {
      Procedure lowNote = procedure(low, "note");
      Procedure highNote = procedure(high, "note");
      List<Future<?>> calls = new ArrayList<>();
      try (Connection highest = DriverManager.getConnection(url + ";priority=9;callTimeout=500")) {
        Future<?> ahead = procedure(highest, "spin").submit();
        calls.add(lowNote.submit("low"));
        for (int i = 0; i < 50; i++) {
          calls.add(highNote.submit("high"));
        }
        assertEquals("57014", stateOf(ahead));
      }
      for (Future<?> call : calls) {
        call.get();
      }
    }
    long place = Sql.number(connection, "SELECT id FROM journal WHERE note = 'low'");
    assertTrue(place > 1 && place < 10, "the low call ran at place " + place);
  }

  @Test
  void aCallbackThatBlocksStallsNothing() throws Exception {
    open("callTimeout=100");
    Procedure note = procedure(connection, "note");
    CountDownLatch released = new CountDownLatch(1);
    Future<?> blocked =
        procedure(connection, "spin")
            .submit()
            .handle(
                (result, failure) ->
                    Uninterruptibles.awaitUninterruptibly(released, 1, TimeUnit.MINUTES));
    note.submit("later").get(30, TimeUnit.SECONDS);
    released.countDown();
    assertEquals(true, blocked.get());
  }

  @Test
  void callsBehindDdlAreBoundAfterIt() throws Exception {
    open("execution=graph");
    Procedure note = procedure(connection, "note");
    try (Connection other = DriverManager.getConnection(url)) {
      Future<?> last = null;
      for (int i = 0; i < 3_000; i++) {
        last = note.submit("x");
        if (i % 500 == 0) {
          Sql.execute(other, "ALTER TABLE journal ADD COLUMN c" + i + " INT DEFAULT 1");
        }
      }
      last.get();
    }
    assertEquals(3_000, Sql.number(connection, "SELECT SUM(c2500) FROM journal"));
  }

  @Test
  void aLongStatementStallsOnlyWhatConflictsWithIt() throws Exception {
    open("lockTimeout=60000");
    try (Connection slow = DriverManager.getConnection(url + ";callTimeout=0");
        Statement endless = slow.createStatement()) {
      String query =
          "SELECT SUM(balance) FROM account, SYSTEM_RANGE(1, 1000000000000) WHERE id = 1 AND x <> balance";
      FutureTask<Boolean> running = new FutureTask<>(() -> endless.execute(query));
      new Thread(running).start();
      while (connection.unwrap(Database.class).engine().openTransactions().isEmpty()) {
        procedure(connection, "transfer").submit(2, 3, 0).get();
      }
      procedure(connection, "transfer").submit(2, 3, 5).get();
      Future<?> conflicting = procedure(connection, "transfer").submit(1, 3, 5);
      endless.cancel();
      assertEquals("57014", stateOf(running));
      conflicting.get();
    }
    assertEquals(110, Sql.number(connection, "SELECT balance FROM account WHERE id = 3"));
  }

  @Test
  void rowIdsAndTheClockFollowTheOrderOfCallsThroughReruns() throws Exception {
    open("execution=pieces;workers=4;maxBatch=64;latencyTarget=0");
    Sql.execute(
        connection,
        "CREATE TABLE log(n INT, at TIMESTAMP)",
        "CREATE PROCEDURE log_it(IN k INT) INSERT INTO log VALUES (k, LOCALTIMESTAMP)");
    Procedure log = procedure(connection, "log_it");
    List<Future<?>> calls = new ArrayList<>();
    try (Connection other = DriverManager.getConnection(url)) {
      other.setAutoCommit(false);
      for (int i = 0; i < 20_000; i++) {
        calls.add(log.submit(i));
        if (i % 2_000 == 0) {
          // While it holds a key, batches run serially.
          Sql.rows(other, "SELECT * FROM account");
        } else if (i % 1_000 == 0) {
          other.commit();
        }
      }
    }
    for (Future<?> call : calls) {
      call.get();
    }
    List<String> inOrder = Sql.rows(connection, "SELECT n FROM log ORDER BY n");
    assertEquals(inOrder, Sql.rows(connection, "SELECT n FROM log"));
    assertEquals(inOrder, Sql.rows(connection, "SELECT n FROM log ORDER BY at, n"));
  }

  @Test
  void noHandlerCatchesAnAbort() throws Exception {
    open("callTimeout=0");
    Sql.execute(
        connection,
        "CREATE PROCEDURE stubborn() BEGIN DECLARE EXIT HANDLER FOR SQLEXCEPTION BEGIN END;"
            + " INSERT INTO journal(note) VALUES ('half'); CALL spin(); END");
    Connection doomed = DriverManager.getConnection(url + ";callTimeout=0");
    Future<?> call = procedure(doomed, "stubborn").submit();
    while (connection.unwrap(Database.class).engine().statistics().batches().batches() == 0) {
      Thread.sleep(1);
    }
    Thread.sleep(20);
    doomed.abort(Runnable::run);
    assertEquals("08003", stateOf(call));
    assertEquals(0, Sql.number(connection, "SELECT COUNT(*) FROM journal"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"SELECT * FROM journal", "SET n = NEXT VALUE FOR numbers"})
  void anEndlessLoopCannotFillTheHeap(String statement) throws Exception {
    open("maxMemory=8M");
    Sql.execute(
        connection,
        "CREATE SEQUENCE numbers",
        "CREATE PROCEDURE hoard() BEGIN DECLARE n BIGINT; LOOP " + statement + "; END LOOP; END");
    assertEquals("53200", stateOf(procedure(connection, "hoard").submit()));
    assertEquals(10, Sql.number(connection, "SELECT COUNT(*) FROM account"));
  }

  @Test
  void aLoopPastTheUnrollingLimitRunsAsOnePiece() throws Exception {
    open("execution=pieces");
    Sql.execute(
        connection,
        """
        CREATE PROCEDURE fill(IN n INT) BEGIN DECLARE i INT DEFAULT 10;
          WHILE i < n DO INSERT INTO account VALUES (i, 1); SET i = i + 1; END WHILE; END""");
    Future<?> filled = procedure(connection, "fill").submit(5_000);
    procedure(connection, "transfer").submit(4_999, 0, 1).get();
    filled.get();
    assertEquals(
        List.of("101", "0"),
        Sql.rows(connection, "SELECT balance FROM account WHERE id IN (0, 4999) ORDER BY id"));
  }
}
