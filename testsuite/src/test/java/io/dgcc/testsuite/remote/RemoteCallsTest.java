package io.dgcc.testsuite.remote;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.Procedure;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.server.ServerOptions;
import io.dgcc.session.Database;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.testsuite.oracle.Outcome;
import io.dgcc.testsuite.transactions.Waits;
import java.sql.BatchUpdateException;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Calls and statements under a server's limits. */
class RemoteCallsTest extends WithServer {
  @Test
  void callsOfAllConnectionsShareMessagesAndBatchesAndKeepTheirOrder() throws Exception {
    start(new ServerOptions());
    AtomicInteger messages = new AtomicInteger();
    relay.toServer =
        message -> {
          messages.incrementAndGet();
          return message;
        };
    int each = 3 * Protocol.WINDOW_CALLS;
    List<Future<?>> clients = new ArrayList<>();
    for (int id : List.of(1, 2)) {
      Procedure bump = procedure(relay.connect(""), "bump");
      clients.add(
          threads.submit(
              () -> {
                List<CompletableFuture<CallResult>> calls =
                    IntStream.range(0, each).mapToObj(i -> bump.submit(id)).toList();
                for (int i = 0; i < each; i++) {
                  assertEquals(i + 1, calls.get(i).join().getObject("now"));
                }
              }));
    }
    for (Future<?> client : clients) {
      client.get();
    }
    assertTrue(messages.get() < each, messages + " messages");
    assertEquals("TRUE", query("SELECT largest_size > 1 FROM sys.batches"));
  }

  @Test
  void aThousandConnectionsWork() throws Exception {
    start(new ServerOptions());
    List<Connection> connections = new ArrayList<>();
    List<Procedure> procedures = new ArrayList<>();
    for (int i = 0; i < 1_000; i++) {
      connections.add(served.connect(""));
      procedures.add(procedure(connections.get(i), "bump"));
    }
    procedures.stream().map(bump -> bump.submit(1)).toList().forEach(CompletableFuture::join);
    assertEquals("1000", query("SELECT n FROM t WHERE id = 1"));
    for (Connection connection : connections) {
      connection.close();
    }
  }

  @Test
  void aSubmitterWaitsWhileTooManyCallsAreUnansweredButMayCancelAndPing() throws Exception {
    start(new ServerOptions());
    Connection holder = holder();
    Connection client = served.connect(";lockTimeout=100000");
    Procedure bump = procedure(client, "bump");
    List<Future<CallResult>> calls = new CopyOnWriteArrayList<>(List.of(bump.submit(1)));
    AtomicInteger submitted = new AtomicInteger(1);
    Thread submitter =
        new Thread(
            () -> {
              Future<CallResult> last = null;
              for (; submitted.get() < 2 * Protocol.WINDOW_CALLS; submitted.incrementAndGet()) {
                last = bump.submit(2);
              }
              calls.add(last);
            });
    submitter.start();
    Waits.until(
        () ->
            submitted.get() == Protocol.WINDOW_CALLS
                && submitter.getState() == Thread.State.WAITING);
    assertTrue(client.isValid(0));
    assertTrue(calls.get(0).cancel(true));
    submitter.join();
    assertEquals(2 * Protocol.WINDOW_CALLS - 1, calls.get(1).get().getObject(2));
    holder.commit();
    assertEquals("0", query("SELECT n FROM t WHERE id = 1"));
  }

  @Test
  void aClientThatDoesNotReadStopsItsOwnCallsAndNoOthers() throws Exception {
    start(new ServerOptions().limit("unread-bytes", 1 << 16));
    Procedure listing = procedure(relay.connect(""), "listing");
    CountDownLatch reads = new CountDownLatch(1);
    relay.toClient =
        message -> {
          reads.await();
          return message;
        };
    int count = 2_000;
    List<CompletableFuture<CallResult>> calls =
        IntStream.range(0, count).mapToObj(i -> listing.submit(20_000)).toList();
    Waits.until(() -> !query("SELECT n FROM t WHERE id = 2").equals("0"));
    Procedure bump = procedure(served.connect(""), "bump");
    for (int i = 1; i <= 100; i++) {
      assertEquals(i, bump.submit(1).get().getObject(2));
    }
    assertEquals("TRUE", query("SELECT n < " + count / 2 + " FROM t WHERE id = 2"));
    reads.countDown();
    ResultSet rows = calls.get(count - 1).get().resultSets().get(0);
    assertTrue(rows.next());
    assertEquals(20_000, rows.getString(2).length());
  }

  @Test
  void aCallbackMayUseItsConnectionAndCloseWaitsForAllCalls() throws Exception {
    start(new ServerOptions());
    Connection client = served.connect("");
    Procedure bump = procedure(client, "bump");
    assertEquals(
        "2",
        bump.submit(1)
            .thenApply(
                first -> {
                  assertEquals(2, bump.submit(1).join().getObject(2));
                  return Outcome.of(client, "SELECT n FROM t WHERE id = 1").text();
                })
            .get());
    List<CompletableFuture<CallResult>> calls =
        IntStream.range(0, 1_000).mapToObj(i -> bump.submit(2)).toList();
    client.close();
    assertEquals("1000", query("SELECT n FROM t WHERE id = 2"));
    assertEquals(1_000, calls.get(999).get().getObject(2));
  }

  @Test
  void aRequestPastTheLimitFailsAloneAndABatchIsSentInParts() throws Exception {
    start(new ServerOptions().limit("message-bytes", 2_000));
    Connection client = served.connect("");
    PreparedStatement insert =
        client.prepareStatement("INSERT INTO t VALUES (?, 0, ?)", Statement.RETURN_GENERATED_KEYS);
    insert.setInt(1, 3);
    insert.setString(2, "x".repeat(2_000));
    assertTrue(assertFails("54000", insert::execute).getMessage().contains("message-bytes"));
    assertCallFails("54000", procedure(client, "bump").submit("1".repeat(2_000)));
    for (int id = 1; id <= 300; id++) {
      insert.setInt(1, id);
      insert.setString(2, "x".repeat(id == 150 ? 2_000 : 100));
      insert.addBatch();
    }
    int[] counts =
        ((BatchUpdateException) assertFails("23505", insert::executeBatch)).getUpdateCounts();
    assertEquals(
        List.of(0, 1, 149), IntStream.range(0, 300).filter(i -> counts[i] != 1).boxed().toList());
    ResultSet keys = insert.getGeneratedKeys();
    int sum = 0;
    while (keys.next()) {
      sum += keys.getInt(1);
    }
    assertEquals(query("SELECT SUM(id) FROM t WHERE id > 2"), String.valueOf(sum));
    Procedure bump = procedure(client, "bump");
    assertEquals(
        2_000,
        IntStream.range(0, 2_000)
            .mapToObj(i -> bump.submit(1))
            .toList()
            .get(1_999)
            .get()
            .getObject(2));
  }

  @Test
  void statementsAreNotLimitedButStreamsAre() throws Exception {
    start(new ServerOptions().limit("prepared-statements", 2));
    Connection client = served.connect("");
    List<PreparedStatement> statements = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      statements.add(
          client.prepareStatement(
              "SELECT " + i + ", x FROM SYSTEM_RANGE(1, 3000)" + " ".repeat(i == 4 ? 20_000 : 0)));
    }
    Random random = new Random(1);
    for (int round = 0; round < 30; round++) {
      int i = random.nextInt(5);
      ResultSet rows = statements.get(i).executeQuery();
      assertTrue(rows.next());
      assertEquals(i, rows.getInt(1));
    }
    for (PreparedStatement statement : statements) {
      statement.setFetchSize(10);
    }
    ResultSet first = statements.get(0).executeQuery();
    assertTrue(statements.get(1).execute());
    assertFails("54000", statements.get(2)::execute);
    first.close();
    assertTrue(statements.get(2).execute());
  }

  @Test
  void namesFollowARoutineThatAnotherConnectionReplaces() throws Exception {
    start(new ServerOptions());
    run(served.owner, "CREATE PROCEDURE less(IN a INT, IN b INT, OUT c INT) SET c = a - b");
    CallableStatement call = served.connect("").prepareCall("{call less(?, ?, ?)}");
    call.setInt("a", 5);
    call.setInt("b", 3);
    run(
        served.owner,
        "CREATE OR REPLACE PROCEDURE less(OUT c INT, IN b INT, IN a INT) SET c = a - b");
    call.execute();
    assertEquals(2, call.getInt("c"));
    run(served.owner, "CREATE OR REPLACE PROCEDURE less(IN d INT, IN b INT, IN a INT) SET d = 1");
    assertFails("90012", call::execute);
  }

  @Test
  void everyTypeArrivesExactly() throws Exception {
    start(new ServerOptions());
    Connection client = served.connect("");
    Set<TypeKind> kinds = EnumSet.noneOf(TypeKind.class);
    for (String value :
        List.of(
            "NULL",
            "TRUE",
            "CAST(-1 AS TINYINT)",
            "CAST(2 AS SMALLINT)",
            "3",
            "-9223372036854775807",
            "12345678901234567890.1230",
            "CAST(1E400 AS DECFLOAT)",
            "CAST('NaN' AS REAL)",
            "CAST('-Infinity' AS DOUBLE)",
            "CAST('é' AS CHAR(3))",
            "U&'\\0000\\D800😀'",
            "CAST('a' AS VARCHAR_IGNORECASE)",
            "CAST('a' AS CLOB)",
            "CAST(X'01' AS BINARY(2))",
            "X''",
            "CAST(X'FF' AS BLOB)",
            "DATE '-0044-03-15'",
            "TIME '23:59:59.999999999'",
            "TIME WITH TIME ZONE '01:02:03-04:30'",
            "TIMESTAMP '1500-03-05 12:00:00.000000001'",
            "TIMESTAMP WITH TIME ZONE '2024-01-01 00:00:00+05:45'",
            "CAST('00000000-0000-0000-0000-000000000001' AS UUID)",
            "CAST('b' AS ENUM('a', 'b'))",
            "INTERVAL '-1-2' YEAR TO MONTH",
            "ROW(1, ARRAY['a'], NULL)",
            "JSON '{\"a\":[1.50,\"é\"]}'",
            "ARRAY[ARRAY[1.5, NULL], NULL, ARRAY[]]")) {
      String sql = "SELECT " + value;
      Outcome expected = Outcome.of(served.owner, sql);
      assertFalse(expected.failed(), expected::toString);
      assertEquals(expected, Outcome.of(client, sql));
      Object object = first(client, sql);
      assertEquals(
          Outcome.of(served.owner, "SELECT ?", first(served.owner, sql)),
          Outcome.of(client, "SELECT ?", object),
          value);
      kinds.add(
          served
              .owner
              .unwrap(Database.class)
              .planner()
              .prepare(sql, Standpoint.of("PUBLIC"))
              .describe()
              .columns()
              .get(0)
              .type()
              .kind());
    }
    assertEquals(EnumSet.allOf(TypeKind.class), kinds);
  }

  private static @Nullable Object first(Connection connection, String query) throws SQLException {
    ResultSet rows = connection.createStatement().executeQuery(query);
    assertTrue(rows.next());
    return rows.getObject(1);
  }
}
