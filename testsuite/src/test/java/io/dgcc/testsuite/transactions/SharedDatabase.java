package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.server.ServerOptions;
import io.dgcc.session.Database;
import io.dgcc.testsuite.oracle.Outcome;
import io.dgcc.testsuite.remote.Served;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;

/** A test with a database of its own, and connections and threads that end with it. */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class SharedDatabase {
  private final ExecutorService threads = Waits.threads();
  private String url;
  private @Nullable Served served;

  /** The connection that opened the database, in auto-commit mode. */
  Connection owner;

  /** {@code -Dseeds=N} tries more. */
  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("seeds", 1));
  }

  void open(String settings, String schema) throws SQLException {
    openAt("mem:" + UUID.randomUUID() + settings, schema);
  }

  void openAt(String place, String schema) throws SQLException {
    url = "jdbc:dgcc:" + place + ";lockTimeout=60000";
    owner = DriverManager.getConnection(url);
    run(owner, schema);
    if (overTheNetwork()) {
      served = assertDoesNotThrow(() -> new Served(url, new ServerOptions()));
    }
  }

  /** Whether all connections but the owner go through a server. */
  boolean overTheNetwork() {
    return false;
  }

  /** Opens the database again, after a SHUTDOWN. */
  void reopen() throws SQLException {
    owner = DriverManager.getConnection(url);
  }

  @AfterEach
  @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void shutDown() throws SQLException {
    threads.shutdownNow();
    if (served != null) {
      served.close();
    }
    if (owner != null && !owner.isClosed()) {
      run(owner, "SHUTDOWN");
    }
  }

  Connection connect(String settings) throws SQLException {
    return DriverManager.getConnection(
        (served == null ? url : served.url() + ";lockTimeout=60000") + settings);
  }

  Connection transaction() throws SQLException {
    return connect(";AUTOCOMMIT=FALSE");
  }

  Connection readOnlyTransaction() throws SQLException {
    Connection connection = transaction();
    connection.setReadOnly(true);
    return connection;
  }

  <T> Future<T> start(Callable<T> work) {
    return threads.submit(work);
  }

  /** Starts a thread that takes a step again and again, and at least once. */
  Future<?> repeatUntil(BooleanSupplier done, Callable<?> step) {
    return start(
        () -> {
          do {
            step.call();
          } while (!done.getAsBoolean() && !threads.isShutdown());
          return null;
        });
  }

  void awaitWaiting(int sessions) throws Exception {
    Database database = owner.unwrap(Database.class);
    Waits.until(() -> database.engine().waitingSessions() == sessions);
  }

  /** Waits until a query gives TRUE. */
  void await(String query) throws InterruptedException {
    Waits.until(() -> text(owner, query).equals("TRUE"));
  }

  static void join(List<? extends Future<?>> work) throws Exception {
    for (Future<?> each : work) {
      each.get();
    }
  }

  static boolean run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.execute(sql);
    }
  }

  /** The outcome of a statement that must succeed. */
  static String text(Connection connection, String sql, Object... arguments) {
    Outcome outcome = Outcome.of(connection, sql, arguments);
    assertFalse(outcome.failed(), () -> sql + ": " + outcome);
    return outcome.text();
  }

  static long number(Connection connection, String query) {
    return Long.parseLong(text(connection, query));
  }

  static Procedure procedure(Connection connection, String name) throws SQLException {
    return connection.unwrap(DgccConnection.class).procedure(name);
  }

  /** Submits calls without waiting between them. All must succeed. */
  static void pipeline(
      Connection connection, String name, int calls, IntFunction<Object[]> arguments)
      throws Exception {
    Procedure procedure = procedure(connection, name);
    join(IntStream.range(0, calls).mapToObj(i -> procedure.submit(arguments.apply(i))).toList());
  }

  static void assertFails(String sqlState, Executable action) {
    SQLException failure = assertThrows(SQLException.class, action);
    assertEquals(sqlState, failure.getSQLState(), failure::toString);
  }

  static void assertCallFails(String sqlState, Future<?> call) {
    assertFails(
        sqlState,
        () -> {
          throw assertThrows(ExecutionException.class, call::get).getCause();
        });
  }
}
