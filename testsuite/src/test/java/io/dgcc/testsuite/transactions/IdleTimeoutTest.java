package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A transaction that is idle for {@code idleTimeout} is rolled back, and says so until it ends. */
class IdleTimeoutTest extends SharedDatabase {
  @BeforeEach
  void fill() throws SQLException {
    open("", "CREATE TABLE t (id INT PRIMARY KEY, n INT); INSERT INTO t VALUES (1, 0)");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWriterIsRolledBack(boolean commits) throws Exception {
    Connection idle = connect(";AUTOCOMMIT=FALSE;idleTimeout=30");
    run(idle, "UPDATE t SET n = n + 100");
    run(owner, "UPDATE t SET n = n + 1");
    assertFails("25P03", () -> run(idle, "SELECT * FROM t"));
    assertFails("25P03", () -> run(idle, "DELETE FROM t"));
    if (commits) {
      assertFails("25P03", idle::commit);
    } else {
      idle.rollback();
    }
    assertEquals(1, number(idle, "SELECT n FROM t"));
  }

  @Test
  void aSnapshotIsEnded() throws Exception {
    Connection idle = connect("");
    run(idle, "SET idleTimeout 30");
    idle.setAutoCommit(false);
    idle.setReadOnly(true);
    run(idle, "SELECT * FROM t");
    await("SELECT COUNT(*) = 0 FROM sys.transactions");
    assertFails("25P03", () -> run(idle, "SELECT * FROM t"));
  }

  @Test
  void aForgottenStreamEndsWithItsTransaction() throws Exception {
    Connection idle = connect(";AUTOCOMMIT=FALSE");
    idle.setReadOnly(true);
    Statement statement = idle.createStatement();
    statement.setFetchSize(10);
    ResultSet rows = statement.executeQuery("SELECT x FROM t, SYSTEM_RANGE(1, 100000)");
    run(idle, "SET idleTimeout 30");
    await("SELECT COUNT(*) = 0 FROM sys.transactions");
    assertFails(
        "25P03",
        () -> {
          while (rows.next()) {
            assertTrue(rows.getInt(1) < 2_000);
          }
        });
  }

  /** The holder's longer timeout is the clock: the others' have passed when it ends. */
  @Test
  void aWaitingStatementAndAConnectionWithNoTransactionAreNotIdle() throws Exception {
    Connection unused = connect(";AUTOCOMMIT=FALSE;idleTimeout=20");
    Connection waiter = connect(";AUTOCOMMIT=FALSE;idleTimeout=20");
    run(connect(";AUTOCOMMIT=FALSE;idleTimeout=200"), "UPDATE t SET n = 100");
    assertEquals("0", text(waiter, "SELECT n FROM t FOR UPDATE"));
    assertEquals("0", text(unused, "SELECT n FROM t"));
  }
}
