package io.dgcc.server.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.server.ServerOptions;
import io.dgcc.session.Database;
import java.nio.file.Path;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Procedures, whose bodies PostgreSQL could not run to compare. */
@SuppressWarnings("NullAway.Init")
class CallTest {
  private Running running;

  @BeforeEach
  void start(@TempDir Path directory) throws Exception {
    running = new Running("jdbc:dgcc:file:" + directory, new ServerOptions());
    running.run(
        "CREATE TABLE account (id INT PRIMARY KEY, balance BIGINT)",
        "INSERT INTO account VALUES (1, 100), (2, 200)",
        """
        CREATE PROCEDURE pay(IN who INT, INOUT amount BIGINT, OUT remaining BIGINT) MODIFIES SQL DATA BEGIN ATOMIC
          IF amount < 0 THEN SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'negative'; END IF;
          UPDATE account SET balance = balance - amount WHERE id = who;
          SELECT balance INTO remaining FROM account WHERE id = who;
          SET amount = -amount;
        END""",
        """
        CREATE PROCEDURE report(IN who INT) READS SQL DATA DYNAMIC RESULT SETS 2 BEGIN ATOMIC
          DECLARE own CURSOR WITH RETURN FOR SELECT balance FROM account WHERE id = who;
          DECLARE ids CURSOR WITH RETURN FOR SELECT id FROM account ORDER BY id;
          OPEN own;
          OPEN ids;
        END""",
        "CREATE PROCEDURE clear(IN who INT) MODIFIES SQL DATA UPDATE account SET balance = 0 WHERE id = who",
        "CREATE FUNCTION twice(n INT) RETURNS INT RETURN 2 * n");
  }

  @AfterEach
  void stop() throws SQLException {
    running.close();
  }

  private long syncs() throws SQLException {
    return Objects.requireNonNull(running.owner.unwrap(Database.class).durability())
        .status()
        .syncs();
  }

  private static List<String> rowsAndTags(List<String> replies) {
    return replies.stream().filter(reply -> reply.matches("[DCENn].*")).toList();
  }

  @Test
  void outValuesAreARowHoweverTheCallIsWritten() throws Exception {
    try (Peer peer = running.peer()) {
      assertEquals(
          List.of(
              "T amount:false:0:20:8:-1:0 remaining:false:0:20:8:-1:0", "D -1 99", "C CALL", "Z I"),
          peer.ask("Q CALL pay(1, 1, NULL)"));
      assertEquals(List.of("D -2 97", "C CALL"), rowsAndTags(peer.ask("Q CALL pay(1, 2)")));
      assertEquals(
          List.of("D -3 94", "C CALL"),
          rowsAndTags(peer.ask("Q CALL public.pay(3 - 2, '3'::bigint, NULL::bigint)")));
      assertEquals(
          List.of("D -4 90", "C SELECT 1"), rowsAndTags(peer.ask("Q SELECT * FROM pay(1, 4)")));
      assertEquals(
          "t 23 20", peer.ask("P p|CALL pay($1, $2::bigint + 1, NULL)", "D S|p", "S").get(1));
      assertEquals(List.of("D -5 85", "C CALL"), rowsAndTags(peer.ask("B |p|1;4", "E |", "S")));
      assertEquals(List.of("E ERROR 45000", "Z I"), peer.ask("Q CALL pay(1, -1, NULL)"));
      assertEquals(
          List.of("n", "C CALL"),
          rowsAndTags(peer.ask("P |CALL clear($1)", "B ||1", "D P|", "E |", "S")));
    }
  }

  @Test
  void resultSetsComeInTheReplyOrWaitInCursors() throws Exception {
    try (Peer peer = running.peer()) {
      assertEquals(
          List.of("D 100", "C SELECT 1", "D 1", "D 2", "C CALL"),
          rowsAndTags(peer.ask("Q CALL report(1)")));
      assertEquals(
          List.of("N WARNING 0100C", "D 200", "C CALL"),
          rowsAndTags(peer.ask("P |CALL report($1)", "B ||2", "D P|", "E |", "S")));
      assertEquals(
          List.of("D 1", "D 2", "C FETCH 2"), rowsAndTags(peer.ask("Q FETCH ALL FROM result_1")));
      // A client that has been told of no rows gets none.
      assertEquals(
          List.of("n", "N WARNING 0100C", "C CALL"),
          rowsAndTags(peer.ask("P |CALL report(1)", "D S|", "B |", "E |", "S")));
      assertEquals(
          List.of("D 100", "C FETCH 1"), rowsAndTags(peer.ask("Q FETCH ALL FROM result_1")));
    }
  }

  @Test
  void pgjdbcCallsInEachOfItsWaysPastItsTurnToBinary() throws Exception {
    long left = 200;
    for (String mode : List.of("select", "call")) {
      try (Connection connection = running.connect("escapeSyntaxCallMode=" + mode);
          CallableStatement pay = connection.prepareCall("{call pay(?, ?, ?)}");
          CallableStatement clear = connection.prepareCall("{call clear(?)}");
          PreparedStatement report = connection.prepareStatement("CALL report(?)")) {
        for (int i = 0; i < 8; i++) {
          pay.setInt(1, 2);
          pay.setLong(2, 3);
          pay.registerOutParameter(2, Types.BIGINT);
          pay.registerOutParameter(3, Types.BIGINT);
          assertFalse(pay.execute());
          left -= 3;
          assertEquals(List.of(-3L, left), List.of(pay.getLong(2), pay.getLong(3)));
          report.setInt(1, 2);
          assertEquals("" + left, Running.text(report.executeQuery()));
          clear.setInt(1, 1);
          clear.execute();
        }
        pay.setLong(2, -1);
        assertEquals("45000", assertThrows(SQLException.class, pay::execute).getSQLState());
      }
    }
    try (Connection connection = running.connect();
        CallableStatement twice = connection.prepareCall("{? = call twice(?)}")) {
      twice.registerOutParameter(1, Types.INTEGER);
      twice.setInt(2, 21);
      twice.execute();
      assertEquals(42, twice.getInt(1));
    }
  }

  @Test
  void pipelinedCallsShareBatchesAndAreAnsweredInOrder() throws Exception {
    int calls = 3_000;
    List<String> messages = new ArrayList<>();
    for (int i = 0; i < calls; i++) {
      messages.addAll(List.of("B |p|1;" + (i % 100 == 7 ? -1 : 1), "E |", "S"));
    }
    try (Peer peer = running.peer()) {
      peer.ask("P p|CALL pay($1, $2, NULL)", "S");
      long before = syncs();
      peer.write(Peer.encode(messages));
      for (int i = 0, left = 100; i < calls; i++) {
        assertEquals(
            i % 100 == 7
                ? List.of("2", "E ERROR 45000", "Z I")
                : List.of("2", "D -1 " + --left, "C CALL", "Z I"),
            peer.untilReady());
      }
      assertTrue(syncs() - before < calls / 2);
    }
  }

  @Test
  void aCallThatWaitsForAKeyHoldsUpOnlyItsOwnConnection() throws Exception {
    try (Peer holder = running.peer();
        Peer waiter = running.peer();
        Peer other = running.peer()) {
      holder.ask("Q BEGIN; UPDATE account SET balance = 50 WHERE id = 1");
      waiter.send("Q CALL pay(1, 1)", "Q CALL pay(2, 1)");
      running.awaitWaiters(1);
      assertEquals(List.of("D -5 195", "C CALL"), rowsAndTags(other.ask("Q CALL pay(2, 5)")));
      holder.ask("Q COMMIT");
      assertEquals(List.of("D -1 49", "C CALL"), rowsAndTags(waiter.untilReady()));
      assertEquals(List.of("D -1 194", "C CALL"), rowsAndTags(waiter.untilReady()));
    }
  }
}
