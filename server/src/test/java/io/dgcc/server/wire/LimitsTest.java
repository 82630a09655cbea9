package io.dgcc.server.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.server.ServerOptions;
import io.dgcc.server.host.Limit;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** What a client may cost, and that one which is slow, silent or gone delays nobody. */
class LimitsTest {
  private static final String ENDLESS =
      "Q SELECT sum(a.x * b.x % 7) FROM system_range(1, 1000000) a, system_range(1, 1000000) b";
  private static final String FLOOD = "SELECT repeat('x', 1000) FROM system_range(1, 100000000)";
  private static final List<String> UPDATED = List.of("C UPDATE 1", "Z I");

  private static Running withRow(ServerOptions options) throws Exception {
    Running running = new Running(options);
    running.run("CREATE TABLE t (id INT PRIMARY KEY, n INT)", "INSERT INTO t VALUES (1, 0)");
    return running;
  }

  @Test
  void theManualHasEveryLimitAndItsDefault() throws IOException {
    String manual = Files.readString(Path.of("../docs/server.md"));
    for (Limit limit : Limit.values()) {
      assertTrue(
          manual.replace(",", "").contains("| `" + limit + "` | " + limit.usual() + " |"),
          limit::toString);
    }
  }

  @Test
  void connectionsAreCountedOnlyOnceTheyHaveLoggedIn() throws Exception {
    try (Running running =
            new Running(
                new ServerOptions()
                    .limit("connections", 1)
                    .limit("pending-logins", 1)
                    .limit("login-millis", 600_000));
        Peer silent = new Peer(running.port());
        Peer first = running.peer();
        Peer second = new Peer(running.port())) {
      assertEquals(List.of(), silent.untilClosed());
      assertTrue(second.attempt("dgcc", Running.PASSWORD).contains("E FATAL 53300"));
      assertTrue(first.ask("Q SELECT 1").contains("D 1"));
    }
  }

  @Test
  void aClientThatDoesNotLogInIsDropped() throws Exception {
    try (Running running = Running.limited("login-millis", 50);
        Peer silent = new Peer(running.port())) {
      assertEquals(List.of(), silent.untilClosed());
    }
  }

  @Test
  void aMessageAndARowOfCopyAreBounded() throws Exception {
    try (Running running = withRow(new ServerOptions().limit("message-bytes", 100));
        Peer peer = running.peer()) {
      String part = "d " + "1".repeat(60);
      assertEquals(
          List.of("G x00000200000000", "E ERROR 54000", "Z I"),
          peer.ask("Q COPY t FROM STDIN", part, part, part, "c"));
      assertEquals(
          List.of("1", "E ERROR 54000", "Z I"),
          peer.ask("P a|SELECT " + "1".repeat(60), "P b|SELECT " + "2".repeat(60), "S"));
      peer.write(new byte[] {'Q', 0, 0, 0, 101});
      assertEquals(List.of("E FATAL 54000"), peer.untilClosed());
    }
  }

  @Test
  void statementsAndPortalsAreBounded() throws Exception {
    try (Running running =
            new Running(new ServerOptions().limit("prepared-statements", 1).limit("portals", 1));
        Peer peer = running.peer()) {
      assertEquals(
          List.of("1", "1", "E ERROR 54000", "Z I"),
          peer.ask("P a|SELECT 1", "P |SELECT 2", "P b|SELECT 3", "S"));
      assertEquals(
          List.of("3", "1", "2", "E ERROR 54000", "Z I"),
          peer.ask("C S|a", "P b|SELECT 3", "B p|b", "B q|b", "S"));
    }
  }

  @Test
  void aClientThatReadsNothingIsDroppedAndRolledBack() throws Exception {
    try (Running running =
            withRow(new ServerOptions().limit("unread-bytes", 10_000).limit("unread-millis", 100));
        Peer deaf = running.peer();
        Peer other = running.peer()) {
      deaf.ask("Q BEGIN; UPDATE t SET n = 100");
      deaf.send("Q " + "SELECT repeat('x', 1000000);".repeat(200));
      assertEquals(UPDATED, other.ask("Q UPDATE t SET n = n + 1"));
      assertEquals("1", Running.query(running.owner, "SELECT n FROM t"));
      assertFalse(deaf.untilClosed().contains("Z T"));
    }
  }

  @Test
  void aResultLargerThanMemoryGoesAtTheClientsPaceUntilItIsCancelled() throws Exception {
    try (Running running = withRow(new ServerOptions().limit("unread-bytes", 10_000));
        Peer slow = running.peer();
        Peer other = running.peer()) {
      slow.send("Q " + FLOOD);
      slow.until("D");
      assertEquals(UPDATED, other.ask("Q UPDATE t SET n = 1"));
      slow.cancel(true);
      List<String> rest = slow.untilReady();
      assertEquals(List.of("E ERROR 57014", "Z I"), rest.subList(rest.size() - 2, rest.size()));
    }
  }

  @Test
  void aSilentOrGoneClientIsRolledBack() throws Exception {
    try (Running running = withRow(new ServerOptions().limit("idle-transaction-millis", 500));
        Peer silent = running.peer();
        Peer other = running.peer()) {
      silent.ask("Q SET idle_in_transaction_session_timeout = 0; BEGIN; UPDATE t SET n = 100");
      assertEquals(UPDATED, other.ask("Q UPDATE t SET n = n + 1"));
      assertEquals(List.of("E ERROR 25P03", "Z I"), silent.ask("Q COMMIT"));
      assertEquals("1", Running.query(running.owner, "SELECT n FROM t"));
    }
    try (Running running = withRow(new ServerOptions());
        Peer other = running.peer()) {
      try (Peer gone = running.peer()) {
        gone.ask("Q BEGIN; UPDATE t SET n = 100");
        gone.send(ENDLESS);
      }
      assertEquals(UPDATED, other.ask("Q UPDATE t SET n = n + 1"));
      assertEquals("1", Running.query(running.owner, "SELECT n FROM t"));
    }
  }

  @Test
  void aStatementEndsByCancelByTimeoutOrAsADeadlocksVictim() throws Exception {
    try (Running running = withRow(new ServerOptions());
        Peer first = running.peer();
        Peer second = running.peer()) {
      running.run("INSERT INTO t VALUES (2, 0)");
      first.ask("Q BEGIN; UPDATE t SET n = 1 WHERE id = 1");
      second.send("Q UPDATE t SET n = 2 WHERE id = 1");
      running.awaitWaiters(1);
      second.cancel(false);
      running.awaitWaiters(1);
      second.cancel(true);
      assertEquals(List.of("E ERROR 57014", "Z I"), second.untilReady());
      assertTrue(
          second
              .ask("Q SET LOCAL lock_timeout = 1; UPDATE t SET n = 2 WHERE id = 1")
              .contains("E ERROR 55P03"));
      assertTrue(
          second
              .ask("Q SET LOCAL statement_timeout = 5;" + ENDLESS.substring(1))
              .contains("E ERROR 57014"));
      second.ask("Q BEGIN; UPDATE t SET n = 2 WHERE id = 2");
      first.send("Q UPDATE t SET n = 1 WHERE id = 2");
      running.awaitWaiters(1);
      assertEquals(
          List.of("E ERROR 40P01", "Z E"), second.ask("Q UPDATE t SET n = 2 WHERE id = 1"));
      assertEquals(List.of("C UPDATE 1", "Z T"), first.untilReady());

      // Where each has only read the other's row, PostgreSQL fails to serialize.
      first.ask("Q ROLLBACK; BEGIN; SELECT n FROM t");
      second.ask("Q ROLLBACK; BEGIN; SELECT n FROM t");
      first.send("Q UPDATE t SET n = 3 WHERE id = 1");
      running.awaitWaiters(1);
      assertEquals(
          List.of("E ERROR 40001", "Z E"), second.ask("Q UPDATE t SET n = 3 WHERE id = 2"));
    }
  }

  @Test
  void stoppingLetsATransactionEndAndRollsBackOneThatDoesNot() throws Exception {
    try (Running running = withRow(new ServerOptions().limit("drain-millis", 600_000));
        Peer idle = running.peer();
        Peer busy = running.peer()) {
      busy.ask("Q BEGIN; UPDATE t SET n = 1");
      CompletableFuture<Void> stopped = CompletableFuture.runAsync(running.server::close);
      assertEquals(List.of("E FATAL 57P01"), idle.untilClosed());
      assertEquals(List.of("C COMMIT", "Z I"), busy.ask("Q COMMIT"));
      assertEquals(List.of("E FATAL 57P01"), busy.untilClosed());
      stopped.join();
      assertEquals("1", Running.query(running.owner, "SELECT n FROM t"));
    }
    try (Running running = withRow(new ServerOptions().limit("drain-millis", 10));
        Peer busy = running.peer()) {
      busy.ask("Q BEGIN; UPDATE t SET n = 1");
      running.server.close();
      assertEquals("0", Running.query(running.owner, "SELECT n FROM t FOR UPDATE NOWAIT"));
    }
  }

  @Test
  void aThousandTransactionsStayOpenWithNoThreadsOfTheirOwn() throws Exception {
    int count = 1_000;
    List<Peer> peers = new ArrayList<>();
    try (Running running = withRow(new ServerOptions().limit("idle-transaction-millis", 600_000))) {

      int threads = ManagementFactory.getThreadMXBean().getThreadCount();
      try {
        for (int i = 0; i < count; i++) {
          peers.add(running.peer());
          peers.get(i).ask("Q BEGIN");
          assertEquals(
              List.of("C INSERT 0 1", "Z T"),
              peers.get(i).ask("Q INSERT INTO t VALUES (" + (i + 2) + ", 1)"));
        }
        assertTrue(ManagementFactory.getThreadMXBean().getThreadCount() < threads + count / 10);
        for (Peer peer : peers) {
          peer.send("Q UPDATE t SET n = n + 1 WHERE id = 1", "Q COMMIT");
        }
        for (Peer peer : peers) {
          assertEquals(List.of("C UPDATE 1", "Z T", "C COMMIT"), peer.until("C COMMIT"));
        }
        assertEquals("1001 2000", Running.query(running.owner, "SELECT COUNT(*), SUM(n) FROM t"));
      } finally {
        for (Peer peer : peers) {
          peer.close();
        }
      }
    }
  }

  @Test
  void largeMessagesShareOneLimit() throws Exception {
    int megabyte = 1 << 20;
    byte[] large = Peer.encode("Q SELECT 1 --" + " ".repeat(3 * megabyte));
    try (Running running =
            new Running(
                new ServerOptions()
                    .limit("message-bytes", 4 * megabyte)
                    .limit("large-messages-bytes", 1));
        Peer first = running.peer();
        Peer second = running.peer();
        Peer third = running.peer()) {
      List<CompletableFuture<String>> replies = new ArrayList<>();
      for (Peer peer : List.of(first, second)) {
        replies.add(
            CompletableFuture.supplyAsync(
                () -> firstReplyTo(peer, Arrays.copyOf(large, large.length - 1)),
                task -> new Thread(task).start()));
      }
      assertTrue(
          List.of("E FATAL 53200", "closed")
              .contains(CompletableFuture.anyOf(replies.get(0), replies.get(1)).join()));
      assertTrue(third.ask("Q SELECT 1").contains("D 1"));
    }
    try (Running running =
            new Running(
                new ServerOptions()
                    .limit("message-bytes", 4 * megabyte)
                    .limit("large-messages-bytes", 7 * megabyte));
        Peer peer = running.peer()) {
      for (int i = 0; i < 4; i++) {
        peer.write(large);
        assertTrue(peer.untilReady().contains("D 1"));
      }
    }
  }

  private static String firstReplyTo(Peer peer, byte[] bytes) {
    try {
      peer.write(bytes);
      return Objects.requireNonNullElse(peer.read(), "closed");
    } catch (IOException reset) {
      return "closed";
    }
  }

  @Test
  void aLongStatementLeavesTheEventLoopAndRunsOnce() throws Exception {
    try (Running running = new Running();
        Peer peer = running.peer()) {
      running.run("CREATE TABLE big (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, n BIGINT)");
      peer.ask(
          "P fill|INSERT INTO big (n) SELECT 0 FROM system_range(1, 20000)",
          "P add|UPDATE big SET n = n + 1",
          "P sum|SELECT count(*), max(id), sum(n) FROM big",
          "S");
      int rows = 0;
      int sum = 0;
      for (String level : List.of("SERIALIZABLE", "READ COMMITTED")) {
        peer.ask("Q BEGIN ISOLATION LEVEL " + level);
        rows += 20_000;
        sum += rows;
        List<String> replies = peer.ask("B |fill", "E |", "B |add", "E |", "B |sum", "E |", "S");
        assertEquals(
            List.of(
                "2",
                "C INSERT 0 20000",
                "2",
                "C UPDATE " + rows,
                "2",
                "D " + rows + " " + rows + " " + sum,
                "C SELECT 1",
                "Z T"),
            replies);
        peer.ask("Q COMMIT");
      }
    }
  }
}
