package io.dgcc.testsuite.remote;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.server.ServerOptions;
import io.dgcc.session.Database;
import io.dgcc.testsuite.oracle.Outcome;
import io.dgcc.testsuite.transactions.Waits;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;

/** A test with a server of its own, and a relay to it. */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class WithServer {
  private static final String SCHEMA =
      """
      CREATE TABLE t (id INT PRIMARY KEY, n INT, note VARCHAR);
      INSERT INTO t VALUES (1, 0, NULL), (2, 0, NULL);
      CREATE PROCEDURE bump(IN k INT, OUT now INT) MODIFIES SQL DATA BEGIN ATOMIC
        UPDATE t SET n = n + 1 WHERE id = k;
        SELECT n INTO now FROM t WHERE id = k;
      END;
      CREATE PROCEDURE listing(IN size INT) MODIFIES SQL DATA DYNAMIC RESULT SETS 1 BEGIN ATOMIC
        DECLARE c CURSOR WITH RETURN FOR SELECT id, REPEAT('x', size) FROM t;
        UPDATE t SET n = n + 1 WHERE id = 2;
        OPEN c;
      END""";

  final ExecutorService threads = Waits.threads();
  Served served;
  Relay relay;

  final void start(ServerOptions options) throws SQLException, IOException {
    served = new Served(options);
    relay = new Relay(served.port());
    run(served.owner, SCHEMA);
  }

  @AfterEach
  final void stop() throws SQLException, IOException {
    threads.shutdownNow();
    if (served != null) {
      relay.close();
      served.close();
    }
  }

  final String query(String sql) {
    return Outcome.of(served.owner, sql).text();
  }

  /** Opens a transaction that holds the first row. */
  final Connection holder() throws SQLException {
    Connection holder = served.connect(";AUTOCOMMIT=FALSE");
    run(holder, "UPDATE t SET note = 'held', n = n WHERE id = 1");
    return holder;
  }

  final void awaitWaiting(int sessions) throws Exception {
    Engine engine = served.owner.unwrap(Database.class).engine();
    Waits.until(() -> engine.waitingSessions() == sessions);
  }

  @CanIgnoreReturnValue
  static boolean run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.execute(sql);
    }
  }

  static Procedure procedure(Connection connection, String name) throws SQLException {
    return connection.unwrap(DgccConnection.class).procedure(name);
  }

  @CanIgnoreReturnValue
  static SQLException assertFails(String state, Executable action) {
    SQLException failure = assertThrows(SQLException.class, action);
    assertEquals(state, failure.getSQLState(), failure::toString);
    return failure;
  }

  static void assertCallFails(String state, Future<?> call) {
    assertFails(
        state,
        () -> {
          throw assertThrows(ExecutionException.class, call::get).getCause();
        });
  }
}
