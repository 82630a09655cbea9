package io.dgcc.cluster;

import static io.dgcc.cluster.Errands.execute;
import static io.dgcc.cluster.Errands.query;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/**
 * dgcc's driver on a cluster whose connections are cut and whose leader changes. For a long run,
 * set {@code -Ddgcc.failover.rounds=100}.
 */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FailoverTest {
  private static final long SEED = Long.getLong("dgcc.failover.seed", 17);
  private static final int ROUNDS = Integer.getInteger("dgcc.failover.rounds", 5);

  private static ServedNodes cluster;
  private static ExecutorService threads;
  private static int schemas;

  private String schema;

  /** It goes through the taps. */
  private Connection connection;

  /** It does not. */
  private Connection witness;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    cluster = new ServedNodes(folder);
    threads = Executors.newCachedThreadPool();
  }

  @AfterAll
  static void stop() throws Exception {
    threads.shutdownNow();
    cluster.close();
  }

  @BeforeEach
  void connect() throws SQLException {
    schema = "S" + ++schemas;
    connection = cluster.tapped("");
    execute(connection, Errands.SCHEMA.formatted(schema));
    witness = another();
  }

  private Connection another() throws SQLException {
    return cluster.direct(";schema=" + schema);
  }

  @AfterEach
  void disconnect() throws Exception {
    cluster.cutAll();
    connection.close();
    witness.close();
  }

  private static String stateOf(Executable work) {
    return assertThrows(SQLException.class, work).getSQLState();
  }

  private static String stateOf(Future<?> work) {
    return ((SQLException) assertThrows(ExecutionException.class, work::get).getCause())
        .getSQLState();
  }

  private void await(String sql, String expected) throws Exception {
    while (!query(witness, sql).equals(expected)) {
      Thread.sleep(10);
    }
  }

  private static void deafen() {
    cluster.taps.values().forEach(Tap::deafen);
  }

  private static Future<?> later(Connection on, String sql) {
    return threads.submit(
        () -> {
          execute(on, sql);
          return null;
        });
  }

  private Connection oracle() throws SQLException {
    Connection oracle = DriverManager.getConnection("jdbc:dgcc:mem:");
    execute(oracle, Errands.SCHEMA.formatted(schema));
    return oracle;
  }

  @Test
  void everyKindOfRequestHasItsTrueAnswerWhereverItIsCut() throws Exception {
    Random random = new Random(SEED);
    try (Connection oracle = oracle()) {
      for (int i = 0; i < ROUNDS * Errands.KINDS; i++) {
        int kind = i % Errands.KINDS;
        long seed = random.nextLong();
        // Each kind loses its request, and then its answer, in turn.
        boolean up = i / Errands.KINDS % 2 == 1;
        int bytes = random.nextInt(kind == 0 ? 2_500 : up ? 300 : 120);
        boolean unseen = random.nextBoolean();
        assertTrue(connection.isValid(0));
        cluster.taps.values().forEach(tap -> tap.cutAfter(up, bytes, unseen));
        assertEquals(
            Errands.run(oracle, kind, seed),
            Errands.run(connection, kind, seed),
            "errand " + i + " of seed " + SEED);
        assertEquals(Errands.contents(oracle), Errands.contents(witness));
      }
    }
  }

  /** Each connection has a schema of its own, so one change of leader serves every kind at once. */
  @Test
  void andWhenTheLeaderChangesBeforeDuringOrAfterIt() throws Exception {
    Random random = new Random(SEED);
    List<Connection> oracles = new ArrayList<>();
    List<Connection> connections = new ArrayList<>();
    for (int kind = 0; kind < Errands.KINDS; kind++) {
      oracles.add(DriverManager.getConnection("jdbc:dgcc:mem:"));
      connections.add(cluster.tapped(""));
      execute(oracles.get(kind), Errands.SCHEMA.formatted(schema + "_" + kind));
      execute(connections.get(kind), Errands.SCHEMA.formatted(schema + "_" + kind));
    }
    for (int round = 0; round < Math.max(2, ROUNDS / 2); round++) {
      AtomicBoolean changed = new AtomicBoolean();
      List<Future<?>> loops = new ArrayList<>();
      for (int each = 0; each < Errands.KINDS; each++) {
        int kind = each;
        Random own = new Random(random.nextLong());
        loops.add(
            threads.submit(
                () -> {
                  do {
                    long seed = own.nextLong();
                    assertEquals(
                        Errands.run(oracles.get(kind), kind, seed),
                        Errands.run(connections.get(kind), kind, seed));
                    Thread.sleep(own.nextInt(20));
                  } while (!changed.get());
                  return null;
                }));
      }
      if (round % 2 == 0) {
        Thread.sleep(random.nextInt(50));
        deafen();
      }
      cluster.changeLeader();
      cluster.cutAll();
      changed.set(true);
      for (Future<?> loop : loops) {
        loop.get();
      }
    }
    for (int kind = 0; kind < Errands.KINDS; kind++) {
      assertEquals(Errands.contents(oracles.get(kind)), Errands.contents(connections.get(kind)));
      oracles.get(kind).close();
      connections.get(kind).close();
    }
  }

  @Test
  void whatWasCutOffHalfwayGoesOnFromThereAndTheConnectionIsAsItWas() throws Exception {
    execute(
        connection,
        "CREATE TABLE seen(id INT AUTO_INCREMENT PRIMARY KEY, what VARCHAR); SET SCHEMA_SEARCH_PATH PUBLIC; SET TIME ZONE '+05:00'; SET @v = 4.50; SET LOCK_TIMEOUT 54321");
    connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
    String bearings =
        "SELECT CURRENT_SCHEMA, CURRENT_PATH, EXTRACT(TIMEZONE_HOUR FROM CURRENT_TIMESTAMP), @v, LOCK_TIMEOUT()";
    String before = query(connection, bearings);
    PreparedStatement prepared =
        connection.prepareStatement("SELECT coins FROM purse WHERE id = ?");
    try (Connection holder = another();
        Connection batching = cluster.tapped(";schema=" + schema);
        Connection submitting = cluster.tapped(";schema=" + schema);
        Connection committing = cluster.tapped(";schema=" + schema);
        Connection keyed = cluster.tapped(";schema=" + schema);
        Connection temporary = cluster.tapped(";schema=" + schema);
        Connection streaming = cluster.tapped("")) {
      holder.setAutoCommit(false);
      execute(holder, "UPDATE purse SET coins = 99 WHERE id = 2");
      committing.setAutoCommit(false);
      execute(committing, "INSERT INTO note(id, n) VALUES (1, 1)");
      execute(temporary, "CREATE LOCAL TEMPORARY TABLE mine(n INT)");
      Statement stream = streaming.createStatement();
      stream.setFetchSize(100);
      ResultSet streamed = stream.executeQuery("SELECT x FROM SYSTEM_RANGE(1, 100000)");
      Procedure move = submitting.unwrap(DgccConnection.class).procedure("move");

      deafen();
      Future<?> text =
          later(
              connection,
              "INSERT INTO note(id, n) VALUES (2, 1); UPDATE purse SET coins = coins + 10 WHERE id = 2; INSERT INTO note(id, n) VALUES (3, 1)");
      Future<int[]> batch =
          threads.submit(
              () -> {
                Statement statement = batching.createStatement();
                statement.addBatch("INSERT INTO note(id, n) VALUES (4, 1), (5, 1)");
                statement.addBatch("UPDATE purse SET coins = coins + 100 WHERE id = 2");
                return statement.executeBatch();
              });
      List<Future<CallResult>> calls =
          List.of(move.submit(0, 1, 7), move.submit(1, 0, 4), move.submit(0, 2, 1));
      Future<?> commit = later(committing, "COMMIT");
      Future<String> key =
          threads.submit(
              () -> {
                Statement statement = keyed.createStatement();
                statement.executeUpdate(
                    "INSERT INTO seen(what) VALUES ('x')", Statement.RETURN_GENERATED_KEYS);
                return Errands.rowsOf(statement.getGeneratedKeys());
              });
      await(
          "SELECT (SELECT SUM(id) FROM note), (SELECT coins FROM purse WHERE id = 0), (SELECT COUNT(*) FROM seen)",
          "12 9 1");

      // The next leader has these receipts only from a checkpoint.

      String other = cluster.nodes.follower();
      cluster.nodes.read(other, "SELECT 1");
      cluster.nodes.read(other, "CHECKPOINT");
      cluster.stop(other);
      cluster.start(other);
      cluster.nodes.read(other, "SELECT 1");
      cluster.changeLeader(other);

      text.get();
      commit.get();
      assertArrayEquals(new int[] {2, 1}, batch.get());
      assertEquals("45000", stateOf(calls.get(0)));
      calls.get(2).get();
      assertEquals("1", key.get());
      assertEquals("0 8, 1 1, 1 1, 2 1, 2 116, 3 1, 4 1, 5 1", Errands.contents(witness));
      assertEquals("1 x", query(witness, "SELECT * FROM seen"));

      assertEquals("40001", stateOf(() -> execute(holder, "DELETE FROM purse")));
      assertEquals("40001", stateOf(holder::commit));
      assertEquals("116", query(holder, "SELECT MAX(coins) FROM purse"));
      assertFalse(holder.getAutoCommit());
      cluster.cutAll();
      assertEquals("40001", stateOf(() -> Errands.rowsOf(streamed)));
      assertEquals("08003", stateOf(() -> query(temporary, "SELECT 1")));
    }
    assertEquals(before, query(connection, bearings));
    assertEquals(Connection.TRANSACTION_READ_COMMITTED, connection.getTransactionIsolation());
    prepared.setInt(1, 0);
    assertEquals("8", Errands.rowsOf(prepared.executeQuery()));
  }

  @Test
  void aNewLeaderKeepsWhatBelongsToTheWholeDatabase() throws Exception {
    execute(
        connection,
        """
        CREATE GLOBAL TEMPORARY TABLE scratch(n INT); INSERT INTO scratch VALUES (7);
        CREATE TABLE orphan(id INT REFERENCES purse); ALTER TABLE orphan SET REFERENTIAL_INTEGRITY FALSE""");
    cluster.changeLeader();
    execute(connection, "INSERT INTO orphan SELECT n + 100 FROM scratch");
    assertEquals("107", query(witness, "SELECT * FROM orphan"));
  }

  @Test
  void aCurrentReaderKnowsOfEveryTableThatWasMade() throws Exception {
    try (Connection reader = cluster.direct(";reads=current;schema=" + schema)) {
      for (int i = 0; i < 3; i++) {
        execute(connection, "CREATE TABLE prepared" + i + " AS SELECT 5 n");
        assertEquals(
            "5",
            Errands.rowsOf(reader.prepareStatement("SELECT n FROM prepared" + i).executeQuery()));
        execute(connection, "CREATE TABLE listed" + i + "(n INT)");
        assertTrue(reader.getMetaData().getTables(null, schema, "LISTED" + i, null).next());
        execute(connection, "CREATE SCHEMA " + schema + "_" + i);
        reader.setSchema(schema + "_" + i);
        reader.setSchema(schema);
      }
    }
  }

  @Test
  void aLongStatementIsLeftAloneAndASilentLeaderIsNot() throws Exception {
    connection.setAutoCommit(false);
    execute(connection, "SET LOCK_TIMEOUT 1500; DELETE FROM purse WHERE id = 0");
    try (Connection holder = another()) {
      holder.setAutoCommit(false);
      execute(holder, "DELETE FROM purse WHERE id = 1");
      assertEquals("HYT00", stateOf(() -> execute(connection, "DELETE FROM purse WHERE id = 1")));
    }
    connection.setAutoCommit(true);
    cluster.taps.get(cluster.nodes.leader()).stall(true);
    Future<?> call = later(connection, "CALL move(1, 2, 1)");
    cluster.changeLeader();
    call.get();
    assertEquals("1 4, 2 6", Errands.contents(witness));
  }

  @Test
  void aSocketThatIsStuckIsReplacedAndSoIsOneThatWasCutWhileIdle() throws Exception {
    try (Connection idle = cluster.tapped(";failoverTimeout=4000;schema=" + schema)) {
      deafen();
      execute(connection, "CALL move(0, 1, 3)");
      cluster.cutAll();
      execute(idle, "CALL move(0, 2, 2)");
    }
    assertEquals("0 0, 1 8, 2 7", Errands.contents(witness));
  }

  @Test
  void aCancelFollowsItsStatementToTheNextSession() throws Exception {
    try (Connection holder = another();
        Statement statement = connection.createStatement()) {
      holder.setAutoCommit(false);
      execute(holder, "DELETE FROM purse");
      Future<?> waiting = threads.submit(() -> statement.execute("DELETE FROM purse"));
      await("SELECT COUNT(*) FROM sys.transactions WHERE blocked > 0", "1");
      cluster.taps.values().forEach(tap -> tap.stall(false));
      statement.cancel();
      cluster.cutAll();
      assertEquals("57014", stateOf(waiting));
    }
  }

  @Test
  void theOutcomeIsUnknownOnlyIfNoLeaderIsFoundInTime() throws Exception {
    try (Connection hasty = cluster.tapped(";failoverTimeout=600;schema=" + schema)) {
      Procedure move = hasty.unwrap(DgccConnection.class).procedure("move");
      assertTrue(hasty.isValid(0));
      cluster.taps.values().forEach(tap -> tap.stall(true));
      assertEquals("40003", stateOf(move.submit(0, 1, 1)));
      assertTrue(hasty.isClosed());
      assertEquals("08001", stateOf(() -> cluster.tapped(";connectTimeout=300")));
    }
    assertEquals("28000", stateOf(() -> cluster.direct(";password=wrong")));
  }

  @Test
  void readersPreferFollowersAndFailOverToo() throws Exception {
    String leader = cluster.nodes.leader();
    try (Connection current = cluster.tapped(";reads=current;schema=" + schema);
        Connection stale = cluster.tapped(";reads=stale")) {
      assertTrue(current.isReadOnly());
      assertNotEquals(leader, query(stale, "SELECT node FROM sys.cluster WHERE self"));
      assertEquals("25006", stateOf(() -> execute(current, "DELETE FROM purse")));
      execute(stale, "SET @v = 3");
      for (String name : ServedNodes.NAMES) {
        if (!name.equals(leader)) {
          cluster.taps.get(name).leadTo(cluster.taps.get(leader).port());
          cluster.taps.get(name).cut();
        }
      }
      execute(witness, "DELETE FROM purse WHERE id > 0");
      assertEquals("0 5", Errands.contents(current));
      assertEquals("25006", stateOf(() -> execute(current, "DELETE FROM purse")));
      assertEquals("3", query(stale, "SELECT @v"));
    } finally {
      cluster.servers.forEach((name, server) -> cluster.taps.get(name).leadTo(server.port()));
    }
  }

  @Test
  void aFollowerShowsOnlyWholeCalls() throws Exception {
    execute(witness, "INSERT INTO purse SELECT x, 5 FROM SYSTEM_RANGE(3, 1999)");
    Procedure move = witness.unwrap(DgccConnection.class).procedure("move");
    try (Connection reader = cluster.direct(";reads=current;schema=" + schema)) {
      reader.setAutoCommit(false);
      String before = Errands.contents(reader);
      CompletableFuture<?> last = null;
      for (int i = 0; i < 1_999; i++) {
        last = move.submit(i, i + 1, 1);
      }
      last.get();
      ServedNodes.NAMES.forEach(name -> cluster.nodes.read(name, "SELECT 1"));
      assertEquals(before, Errands.contents(reader));
      reader.commit();
      assertEquals("4 6", query(reader, "SELECT MIN(coins), MAX(coins) FROM purse"));
    }
  }

  @Test
  void postgresClientsTellTheLeaderFromTheFollowers() throws Exception {
    String url =
        "jdbc:postgresql://"
            + cluster.hosts()
            + "/dgcc?user=dgcc&password=secret&hostRecheckSeconds=0&targetServerType=";
    String role =
        "SELECT current_setting('in_hot_standby'), current_setting('transaction_read_only'), current_setting('default_transaction_read_only'), pg_is_in_recovery()";
    try (Connection primary = DriverManager.getConnection(url + "primary");
        Connection secondary = DriverManager.getConnection(url + "secondary");
        Connection stale =
            DriverManager.getConnection(url + "secondary&options=-c%20dgcc.reads%3Dstale")) {
      assertEquals("off off off f", query(primary, role));
      assertEquals("on on on t", query(secondary, role));
      assertEquals("on on on t", query(stale, role));
      execute(primary, "DELETE FROM " + schema + ".purse WHERE id > 0");
      assertEquals("1", query(secondary, "SELECT COUNT(*) FROM " + schema + ".purse"));
      assertEquals("25006", stateOf(() -> execute(secondary, "DELETE FROM " + schema + ".purse")));
    }
  }

  @Test
  void aUrlWithOneHostDoesNotFailOver() throws Exception {
    String url = "jdbc:dgcc:tcp://127.0.0.1:%d/dgcc" + ServedNodes.LOGIN;
    int follower = cluster.servers.get(cluster.nodes.follower()).port();
    assertEquals("57P03", stateOf(() -> DriverManager.getConnection(String.format(url, follower))));
    try (Connection lone =
        DriverManager.getConnection(
            String.format(url, cluster.taps.get(cluster.nodes.leader()).port()))) {
      cluster.cutAll();
      assertEquals("08006", stateOf(() -> query(lone, "SELECT 1")));
    }
  }
}
