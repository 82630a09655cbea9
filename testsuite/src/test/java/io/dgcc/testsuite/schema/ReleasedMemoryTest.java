package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.session.Database;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Rows that were dropped or moved are garbage at once, whatever the application still holds. */
final class ReleasedMemoryTest {
  private static final int ROWS = 20_000;
  private static final int MOST_COLLECTIONS = 50;
  private static final String SCHEMA =
      """
      CREATE TABLE t (id INT PRIMARY KEY, n INT CHECK (n >= 0), body VARCHAR(200));
      CREATE INDEX t_by_n ON t (n);
      CREATE PROCEDURE bump(IN k INT, IN step INT, OUT total INT) MODIFIES SQL DATA BEGIN ATOMIC
        UPDATE t SET n = n + step WHERE id = k;
        SELECT n INTO total FROM t WHERE id = k;
      END
      """;

  /** What the application still holds. */
  private final List<Object> idle = new ArrayList<>();

  static Stream<Arguments> cases() {
    return Stream.of(
        Arguments.of("mem:compacted", "DELETE FROM t WHERE MOD(id, 10) <> 0"),
        Arguments.of("mem:dropped;execution=graph", "DROP TABLE t CASCADE"),
        Arguments.of("mem:truncated;execution=pieces", "TRUNCATE TABLE t"),
        Arguments.of("file:%s", "DELETE FROM t WHERE id > 100"));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void idleObjectsKeepNoOldRows(String address, String removal, @TempDir Path directory)
      throws Exception {
    String url = "jdbc:dgcc:" + address.formatted(directory) + ";compileAfter=0;lockTimeout=1";
    try (Connection connection = DriverManager.getConnection(url);
        Connection other = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(SCHEMA);

      idle.add(fill(connection));
      idle.add(pipeline(connection));
      idle.add(conflict(connection, other));
      CallableStatement call = connection.prepareCall("CALL bump(-1, 7, ?)");
      call.execute();
      ResultSet rows = other.prepareStatement("SELECT n FROM t WHERE id = -1").executeQuery();
      Reference<?> old = storageOf(connection);

      statement.execute(removal);

      assertCollected(old);
      assertEquals(7, call.getInt(1));
      assertTrue(rows.next());
      assertEquals(7, rows.getInt(1));

      statement.execute("SHUTDOWN");
    }
  }

  @Test
  void callsQueuedBehindACompactionKeepNoOldRows() throws Exception {
    try (Connection connection =
            DriverManager.getConnection("jdbc:dgcc:mem:;execution=serial;maxBatch=10");
        Statement statement = connection.createStatement()) {
      statement.execute(SCHEMA);
      statement.execute(
          "CREATE PROCEDURE purge() MODIFIES SQL DATA DELETE FROM t WHERE id >= 2000");
      fill(connection);
      Reference<?> old = storageOf(connection);

      idle.add(connection.unwrap(DgccConnection.class).procedure("purge").submit());
      idle.add(pipeline(connection));

      assertCollected(old);
    }
  }

  /** Idle threads and the JIT compiler let go of their last work a moment later. */
  private static void assertCollected(Reference<?> old) throws InterruptedException {
    for (int i = 0; i < MOST_COLLECTIONS && !old.refersTo(null); i++) {
      Thread.sleep(10L * i);
      System.gc();
    }
    assertNull(old.get());
  }

  private static Reference<?> storageOf(Connection connection) throws SQLException {
    Database database = connection.unwrap(Database.class);
    return new WeakReference<>(
        Iterables.getOnlyElement(database.engine().catalog().tables().values()).rows());
  }

  private static Statement fill(Connection connection) throws SQLException {
    PreparedStatement insert =
        connection.prepareStatement(
            "INSERT INTO t VALUES (?, 0, REPEAT('x', 200))", Statement.RETURN_GENERATED_KEYS);
    for (int id = 0; id < ROWS; id++) {
      insert.setInt(1, id);
      insert.addBatch();
    }
    insert.executeBatch();
    insert.setInt(1, -1);
    insert.execute();
    return insert;
  }

  /** Answers, of which the last is a failure. */
  private static Object pipeline(Connection connection) throws SQLException {
    Procedure bump = connection.unwrap(DgccConnection.class).procedure("bump");
    List<CompletableFuture<CallResult>> answers = new ArrayList<>();
    for (int id = 0; id < 2_000; id++) {
      answers.add(bump.submit(id, 1));
    }
    answers.add(bump.submit(1, -5));
    assertTrue(Iterables.getLast(answers).handle((answer, failure) -> failure != null).join());
    return List.of(bump, answers);
  }

  /** The statements of a transaction, and of one that waited for it in vain. */
  private static Object conflict(Connection holder, Connection waiter) throws SQLException {
    PreparedStatement first = holder.prepareStatement("UPDATE t SET n = 3 WHERE id = 5");
    PreparedStatement second = waiter.prepareStatement("UPDATE t SET n = 4 WHERE id = 5");
    holder.setAutoCommit(false);
    first.execute();
    assertEquals("HYT00", assertThrows(SQLException.class, second::execute).getSQLState());
    holder.setAutoCommit(true);
    return List.of(first, second);
  }
}
