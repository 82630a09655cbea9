package io.dgcc.testsuite.remote;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.Procedure;
import io.dgcc.server.ServerOptions;
import io.dgcc.testsuite.transactions.Waits;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLNonTransientConnectionException;
import java.sql.Statement;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each side makes of a connection that ends too soon. */
class LostConnectionTest extends WithServer {
  @BeforeEach
  void start() throws Exception {
    start(new ServerOptions());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "true|SELECT * FROM t|08006|0",
        "true|UPDATE t SET n = 1 WHERE id = 1|40003|1",
        "true|SELECT * FROM FINAL TABLE (UPDATE t SET n = 1 WHERE id = 1)|40003|1",
        "true|SELECT 1; UPDATE t SET n = 1 WHERE id = 1|40003|1",
        "false|UPDATE t SET n = 1 WHERE id = 1|08006|0",
        "false|UPDATE t SET n = 1 WHERE id = 1; COMMIT|40003|1",
        "false|UPDATE t SET n = 1 WHERE id = 1; CREATE TABLE u (x INT)|40003|1"
      })
  void aLostReplyIsAnUnknownOutcomeOnlyIfItMayHaveCommitted(
      boolean autoCommit, String sql, String state, String left) throws Exception {
    Connection connection = relay.connect(";AUTOCOMMIT=" + autoCommit);
    relay.toClient = reply -> null;
    assertInstanceOf(
        SQLNonTransientConnectionException.class, assertFails(state, () -> run(connection, sql)));
    assertTrue(connection.isClosed());
    assertFalse(connection.isValid(0));
    assertFails("08006", connection::createStatement);
    assertEquals(left, query("SELECT n FROM t WHERE id = 1 FOR UPDATE"));
    connection.close();
  }

  @Test
  void aLostCommitAndALostBatchAreUnknown() throws Exception {
    Connection committing = relay.connect(";AUTOCOMMIT=FALSE");
    run(committing, "DELETE FROM t WHERE id = 1");
    Statement batch = relay.connect("").createStatement();
    batch.addBatch("DELETE FROM t WHERE id = 2");
    relay.toClient = reply -> null;
    assertFails("40003", committing::commit);
    assertInstanceOf(BatchUpdateException.class, assertFails("40003", batch::executeBatch));
    assertEquals("no rows", query("SELECT * FROM t"));
  }

  @ParameterizedTest
  @CsvSource({"true, 40003", "false, 08006"})
  void theCallsOfAClientThatIsGoneStopAndAreRolledBack(boolean autoCommit, String state)
      throws Exception {
    Connection holder = holder();
    Connection gone = relay.connect(";lockTimeout=100000;AUTOCOMMIT=" + autoCommit);
    Procedure bump = procedure(gone, "bump");
    bump.submit(2).get();
    Future<?> waiting = bump.submit(1);
    awaitWaiting(1);
    relay.cut();
    assertCallFails(state, waiting);
    assertCallFails("08006", bump.submit(2));
    awaitWaiting(0);
    holder.rollback();
    assertEquals(autoCommit ? "0; 1" : "0; 0", query("SELECT n FROM t ORDER BY id FOR UPDATE"));
  }

  @Test
  void theSnapshotOfAClientThatIsGoneIsLetGo() throws Exception {
    Statement statement = relay.connect("").createStatement();
    statement.setFetchSize(10);
    ResultSet rows =
        statement.executeQuery("SELECT x, REPEAT('x', 1000) FROM SYSTEM_RANGE(1, 100000), t");
    assertTrue(rows.next());
    assertEquals("1", query("SELECT COUNT(*) FROM sys.transactions "));
    relay.cut();
    Waits.until(() -> query("SELECT COUNT(*) FROM sys.transactions ").equals("0"));
    assertFails(
        "08006",
        () -> {
          while (rows.next()) {
            assertEquals(1000, rows.getString(2).length());
          }
        });
  }

  @Test
  void aSilentServerIsGivenUp() throws Exception {
    Connection timed = relay.connect("");
    timed.setNetworkTimeout(Runnable::run, 50);
    assertEquals(50, timed.getNetworkTimeout());
    Connection submitting = relay.connect(";networkTimeout=60000");
    assertEquals(60_000, submitting.getNetworkTimeout());
    Procedure bump = procedure(submitting, "bump");
    submitting.setNetworkTimeout(Runnable::run, 50);
    Connection pinged = relay.connect("");
    Connection aborted = relay.connect("");
    assertTrue(pinged.isValid(30));
    relay.toClient = reply -> new byte[0];
    Future<?> call = bump.submit(1);
    Future<?> hung = threads.submit(() -> run(aborted, "UPDATE t SET n = 5 WHERE id = 2"));
    assertTrue(
        assertFails("08006", () -> run(timed, "SELECT 1"))
            .getMessage()
            .contains("silent for 50 ms"));
    Waits.until(() -> query("SELECT n FROM t WHERE id = 2").equals("5"));
    aborted.abort(threads);
    assertFalse(pinged.isValid(1));
    assertCallFails("40003", call);
    assertCallFails("40003", hung);
    assertFails("08001", () -> relay.connect(";connectTimeout=100"));
  }

  @Test
  void aServerThatTakesNothingIsGivenUp() throws Exception {
    Connection connection = relay.connect("");
    PreparedStatement large = connection.prepareStatement("SELECT LENGTH(?)");
    large.setString(1, "x".repeat(30 << 20));
    relay.holdsRequests = true;
    assertTrue(connection.isValid(0));
    connection.setNetworkTimeout(Runnable::run, 100);
    assertTrue(assertFails("08006", large::execute).getMessage().contains("did not take"));
  }

  @Test
  void aServerThatStopsFinishesWhatItBeganAndSaysWhatItDidNot() throws Exception {
    Connection idle = served.connect("");
    served.owner.setAutoCommit(false);
    run(served.owner, "UPDATE t SET n = 10 WHERE id = 1");
    Connection busy = served.connect("");
    Future<CallResult> begun = procedure(busy, "bump").submit(1);
    awaitWaiting(1);
    Future<?> stopping = threads.submit(served::stop);
    Waits.until(() -> !assertDoesNotThrow(() -> idle.isValid(0)));
    assertTrue(
        assertFails("08006", () -> run(idle, "DELETE FROM t")).getMessage().contains("stopping"));
    served.owner.commit();
    assertEquals(11, begun.get().getObject(2));
    stopping.get();
    assertFails("08006", () -> run(busy, "DELETE FROM t"));
    assertEquals("2", query("SELECT COUNT(*) FROM t"));
  }
}
