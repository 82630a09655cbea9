package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.URL;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Many interactive transactions on one row, which the engine lines up before they begin. */
class CrowdTest {
  private static final String URL = "jdbc:dgcc:mem:crowd;DB_CLOSE_DELAY=0;lockTimeout=60000";
  private static final int CLIENTS = 16;
  private static final int TRANSACTIONS = 1_500;

  /**
   * Each client now and then commits on a second connection while its first is in a transaction.
   */
  @Test
  void nobodyIsStuckBehindATransactionThatWaitsForIt() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    try (Connection owner = DriverManager.getConnection(URL);
        Statement statement = owner.createStatement()) {
      statement.execute("CREATE TABLE counter (id INT PRIMARY KEY, n INT)");
      statement.execute("INSERT INTO counter VALUES (0, 0), (1, 0)");
      List<Callable<Void>> clients = Collections.nCopies(CLIENTS, CrowdTest::count);
      for (Future<Void> client : threads.invokeAll(clients, 2, TimeUnit.MINUTES)) {
        client.get();
      }
      ResultSet totals = statement.executeQuery("SELECT n FROM counter ORDER BY id");
      for (int expected : List.of(CLIENTS * TRANSACTIONS, CLIENTS * TRANSACTIONS / 100)) {
        assertTrue(totals.next());
        assertEquals(expected, totals.getInt(1));
      }
    } finally {
      threads.shutdown();
    }
  }

  private static Void count() throws SQLException {
    try (Connection one = DriverManager.getConnection(URL + ";AUTOCOMMIT=FALSE");
        Connection other = DriverManager.getConnection(URL + ";AUTOCOMMIT=FALSE")) {
      for (int i = 1; i <= TRANSACTIONS; i++) {
        // Both connections take the hot row in turn, so that both get lined up.
        Connection outer = i % 2 == 0 ? one : other;
        add(outer, 0);
        if (i % 100 == 0) {
          add(other, 1);
          other.commit();
        }
        outer.commit();
      }
    }
    return null;
  }

  private static void add(Connection connection, int id) throws SQLException {
    try (PreparedStatement update =
        connection.prepareStatement("UPDATE counter SET n = n + 1 WHERE id = ?")) {
      update.setInt(1, id);
      update.executeUpdate();
    }
  }
}
