package io.dgcc.testsuite.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Future;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

final class MonitoringTest {
  private static final String SCHEMA =
      """
      CREATE TABLE t (id INT PRIMARY KEY, n INT CHECK (n <= 20));
      INSERT INTO t VALUES (1, 0), (2, 0);
      CREATE PROCEDURE bump(IN k INT) MODIFIES SQL DATA UPDATE t SET n = n + 1 WHERE id = k
      """;

  @Test
  void countsCallsFailuresKeysAndMemory() throws Exception {
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:");
        Statement statement = connection.createStatement()) {
      statement.execute(SCHEMA);
      Procedure bump = connection.unwrap(DgccConnection.class).procedure("bump");
      for (int i = 0; i < 23; i++) {
        bump.submit(2).exceptionally(failure -> null).join();
      }
      assertEquals(
          List.of(List.of("23", "3", "TRUE")),
          Queries.rows(
              connection,
              "SELECT calls, failures, p99_micros >= p50_micros AND p50_micros > 0 FROM sys.calls WHERE name = 'BUMP'"));
      assertEquals(
          List.of(List.of("T", "2")),
          Queries.rows(
              connection,
              "SELECT resource, key_values FROM sys.hot_keys ORDER BY writes DESC LIMIT 1"));
      assertEquals(
          List.of(List.of("T", "2", "TRUE")),
          Queries.rows(
              connection,
              "SELECT table_name, row_count, size_bytes BETWEEN 1 AND used_bytes FROM sys.tables, sys.memory"));
      assertEquals(
          List.of(List.of("TRUE")),
          Queries.rows(connection, "SELECT batched_calls >= 23 FROM sys.batches, sys.graphs"));
      assertEquals(List.of(), Queries.rows(connection, "SELECT * FROM sys.log"));
      assertThrows(
          SQLException.class,
          () ->
              statement.execute(
                  "CREATE PROCEDURE peek(OUT n INT) READS SQL DATA SELECT COUNT(*) INTO n FROM sys.calls"));
      assertThrows(SQLException.class, () -> statement.execute("DELETE FROM sys.calls"));
    }
  }

  @Test
  @Timeout(60)
  void showsWhatATransactionBlocks() throws Exception {
    String url = "jdbc:dgcc:mem:blocking;DB_CLOSE_DELAY=0";
    try (Connection holder = DriverManager.getConnection(url);
        Connection waiter = DriverManager.getConnection(url);
        Connection watcher = DriverManager.getConnection(url);
        Statement statement = holder.createStatement()) {
      statement.execute(SCHEMA);
      holder.setAutoCommit(false);
      statement.execute("UPDATE t SET n = 5 WHERE id = 1");
      Future<CallResult> parked = waiter.unwrap(DgccConnection.class).procedure("bump").submit(1);
      while (!Queries.rows(watcher, "SELECT held_tables, blocked FROM sys.transactions")
          .equals(List.of(List.of("T", "1")))) {
        assertFalse(parked.isDone());
      }
      holder.commit();
      parked.get();
      assertEquals(List.of(), Queries.rows(watcher, "SELECT * FROM sys.transactions"));
    }
  }

  @Test
  void isShownOverJmxWhileItIsOpen(@TempDir Path folder) throws Exception {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    String url = "jdbc:dgcc:file:" + folder;
    ObjectName name = new ObjectName("io.dgcc:type=Database,name=" + ObjectName.quote(url));
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(SCHEMA + "; CALL bump(1); CHECKPOINT");
      for (MBeanAttributeInfo attribute : server.getMBeanInfo(name).getAttributes()) {
        Object value = server.getAttribute(name, attribute.getName());
        assertTrue(
            value instanceof CompositeData || value instanceof CompositeData[],
            attribute.getName());
      }
      assertEquals(1L, ((CompositeData[]) server.getAttribute(name, "Calls"))[0].get("calls"));
      assertEquals(1L, ((CompositeData) server.getAttribute(name, "Log")).get("checkpoints"));
      assertEquals(
          List.of(List.of("1")), Queries.rows(connection, "SELECT checkpoints FROM sys.log"));
    }
    assertFalse(server.isRegistered(name));
  }
}
