package io.dgcc.h2;

import static io.dgcc.h2.Oracle.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import java.util.concurrent.FutureTask;
import javax.naming.spi.NamingManager;
import org.h2.jdbcx.JdbcConnectionPool;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DataSourcesTest {
  private final JdbcConnectionPool pool =
      JdbcConnectionPool.create("jdbc:h2:mem:" + UUID.randomUUID(), "sa", "");

  @AfterEach
  void dispose() {
    pool.dispose();
  }

  @Test
  void aConnectionComesBackCleanAndItsOldHandleIsDead() throws SQLException {
    Connection first = pool.getConnection();
    run(first, "CREATE TABLE t (i INT)");
    first.setAutoCommit(false);
    run(first, "INSERT INTO t VALUES 1");
    first.close();
    try (Connection second = pool.getConnection()) {
      first.close();
      assertEquals(1, pool.getActiveConnections());
      assertTrue(first.isClosed());
      assertEquals(90007, assertThrows(SQLException.class, first::createStatement).getErrorCode());
      assertTrue(second.getAutoCommit());
      assertEquals("0", run(second, "SELECT COUNT(*) FROM t"));
      run(second, "SHUTDOWN");
    }
    try (Connection afterShutdown = pool.getConnection()) {
      assertEquals("error 42102", run(afterShutdown, "SELECT * FROM t"));
    }
  }

  @Test
  void aFullPoolMakesCallersWait() throws Exception {
    pool.setMaxConnections(1);
    pool.setLoginTimeout(1);
    Connection held = pool.getConnection();
    assertEquals("08001", assertThrows(SQLException.class, pool::getConnection).getSQLState());
    pool.setLoginTimeout(60);
    FutureTask<Connection> waiter = new FutureTask<>(pool::getConnection);
    new Thread(waiter).start();
    held.close();
    waiter.get().close();
    assertEquals(0, pool.getActiveConnections());
    pool.dispose();
    assertThrows(IllegalStateException.class, pool::getConnection);
  }

  @Test
  void aDataSourceSurvivesJndiAndRefusesXa() throws Exception {
    JdbcDataSource source = new JdbcDataSource();
    assertEquals("08001", assertThrows(SQLException.class, source::getConnection).getSQLState());
    source.setURL("jdbc:h2:mem:named");
    source.setUser("ada");
    JdbcDataSource found =
        (JdbcDataSource) NamingManager.getObjectInstance(source.getReference(), null, null, null);
    try (Connection connection = found.getConnection()) {
      assertEquals("ADA", connection.getMetaData().getUserName());
    }
    assertEquals("0A000", assertThrows(SQLException.class, found::getXAConnection).getSQLState());
  }

  @Test
  void aFormerBorrowerCannotTouchTheNextOnesTransaction() throws SQLException {
    JdbcConnectionPool pool = JdbcConnectionPool.create("jdbc:h2:mem:former", "sa", "");
    pool.setMaxConnections(1);
    Connection former = pool.getConnection();
    Statement stale = former.createStatement();
    stale.execute("CREATE TABLE t (i INT)");
    former.close();
    try (Connection next = pool.getConnection()) {
      next.setAutoCommit(false);
      Oracle.run(next, "INSERT INTO t VALUES 1");
      assertEquals(
          90007, assertThrows(SQLException.class, () -> stale.execute("ROLLBACK")).getErrorCode());
      assertEquals(
          90007,
          assertThrows(SQLException.class, () -> stale.executeUpdate("DELETE FROM t"))
              .getErrorCode());
      former.abort(Runnable::run);
      assertEquals("1", Oracle.run(next, "SELECT i FROM t"));
      next.abort(Runnable::run);
      assertEquals(0, pool.getActiveConnections());
    } finally {
      pool.dispose();
    }
  }

  @Test
  void hikariKeepsAConnectionThatWasAskedForWhatIsMissing() throws SQLException {
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl("jdbc:h2:mem:hikari");
      pool.setMaximumPoolSize(1);
      try (Connection connection = pool.getConnection();
          Statement statement = connection.createStatement()) {
        statement.execute("CREATE TABLE t (i INT)");
        connection.setAutoCommit(false);
        statement.execute("INSERT INTO t VALUES 1");
        String missing = "INSERT INTO t VALUES MEMORY_USED()";
        assertEquals(
            "0A000",
            assertThrows(SQLException.class, () -> statement.execute(missing)).getSQLState());
        statement.addBatch(missing);
        assertEquals(
            "0A000", assertThrows(SQLException.class, statement::executeBatch).getSQLState());
        connection.commit();
      }
      try (Connection connection = pool.getConnection()) {
        assertEquals("1", Oracle.run(connection, "SELECT i FROM t"));
      }
    }
  }
}
