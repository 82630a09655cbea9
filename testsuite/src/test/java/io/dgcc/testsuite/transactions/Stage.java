package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.session.Database;
import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A database, dgcc's or H2's, that plays a script over several connections. A line is {@code
 * connection: SQL [=> outcome]}; a connection named by a digit is out of auto-commit mode. A
 * statement that {@code waits} gives its outcome on a later line that has no SQL.
 */
final class Stage implements AutoCloseable {
  private static final String TABLE =
      """
      CREATE TABLE t (id INT PRIMARY KEY, n INT, name VARCHAR(9) UNIQUE);
      INSERT INTO t VALUES (1, 10, 'a'), (2, 20, 'b')""";
  private static final String PROCEDURES =
      """
      CREATE PROCEDURE add(IN k INT, IN more INT) MODIFIES SQL DATA UPDATE t SET n = n + more WHERE id = k;
      CREATE PROCEDURE total() READS SQL DATA BEGIN ATOMIC SELECT SUM(n) FROM t; END;
      CREATE PROCEDURE move(IN source INT, IN target INT) MODIFIES SQL DATA BEGIN ATOMIC
        UPDATE t SET n = n - 1 WHERE id = source;
        IF NOT EXISTS (SELECT 1 FROM t WHERE id = target) THEN SIGNAL SQLSTATE '45000'; END IF;
        UPDATE t SET n = n + 1 WHERE id = target;
      END""";
  private static final Pattern LINE = Pattern.compile("(\\w): ?(.*?)(?: ?=> (.*))?");

  private final String url;
  private final Connection owner;
  private final ExecutorService threads = Waits.threads();
  private final Map<String, Connection> connections = new HashMap<>();
  private final Map<String, String> sessionIds = new HashMap<>();
  private final Map<String, Future<Outcome>> waiting = new HashMap<>();

  private Stage(String url) throws SQLException {
    this.url = url;
    owner = DriverManager.getConnection(url);
    SharedDatabase.run(owner, TABLE);
  }

  static Stage dgcc(String settings) throws SQLException {
    Stage stage = new Stage("jdbc:dgcc:mem:" + UUID.randomUUID() + ";lockTimeout=60000" + settings);
    SharedDatabase.run(stage.owner, PROCEDURES);
    return stage;
  }

  /** H2 at its default level, {@code READ_COMMITTED}. */
  static Stage h2() throws SQLException {
    return new Stage("jdbc:h2:mem:" + UUID.randomUUID() + ";LOCK_TIMEOUT=60000");
  }

  void play(List<String> lines) throws Exception {
    for (int i = 0; i < lines.size(); i++) {
      try {
        check(lines.get(i));
      } catch (AssertionError | TimeoutException e) {
        throw new AssertionError(
            e + ", at the end of\n" + String.join("\n", lines.subList(0, i + 1)), e);
      }
    }
    assertEquals(Set.of(), waiting.keySet());
  }

  private void check(String line) throws Exception {
    Matcher step = LINE.matcher(line);
    assertTrue(step.matches(), line);
    String name = step.group(1);
    String sql = step.group(2);
    String expected = step.group(3);
    Future<Outcome> running = sql.isEmpty() ? waiting.remove(name) : start(name, sql);
    if ("waits".equals(expected)) {
      waiting.put(name, running);
      Waits.until(() -> running.isDone() || waitingSessions("0") == waiting.size());
      if (running.isDone()) {
        throw new AssertionError("It did not wait, and gave " + running.get());
      }
      return;
    }
    Outcome outcome = running.get(10, TimeUnit.SECONDS);
    if (expected == null) {
      assertFalse(outcome.failed(), outcome::toString);
    } else if (outcome.failed() && expected.startsWith(outcome.text())) {
      assertTrue(
          outcome.message().contains(expected.substring(outcome.text().length())),
          outcome::toString);
    } else {
      assertEquals(expected, outcome.text(), outcome::toString);
    }
  }

  /**
   * Runs a statement on H2, and gives the lines that say what came of it and of the statement that
   * was waiting. Two must not wait at once, because H2 wakes them in no fixed order.
   */
  List<String> record(String name, String sql) throws Exception {
    List<String> lines = new ArrayList<>();
    Future<Outcome> running = start(name, sql);
    if (waiting.isEmpty()) {
      lines.add(name + ": " + sql + " => " + settle(name, running, "0"));
      return lines;
    }
    lines.add(name + ": " + sql + " => " + running.get(10, TimeUnit.SECONDS).text());
    if (sql.equals("COMMIT") || sql.equals("ROLLBACK")) {
      String waiter = waiter().orElseThrow();
      lines.add(waiter + ": => " + settle(waiter, waiting.remove(waiter), sessionIds.get(name)));
    }
    return lines;
  }

  Optional<String> waiter() {
    return waiting.keySet().stream().findAny();
  }

  private String settle(String name, Future<Outcome> running, String endedSession)
      throws Exception {
    Waits.until(() -> running.isDone() || waitingSessions(endedSession) == 1);
    if (running.isDone()) {
      return running.get().text();
    }
    waiting.put(name, running);
    return "waits";
  }

  private Future<Outcome> start(String name, String sql) throws SQLException {
    if (!connections.containsKey(name)) {
      Connection opened = DriverManager.getConnection(url);
      if (isH2()) {
        sessionIds.put(name, SharedDatabase.text(opened, "SELECT SESSION_ID()"));
      }
      opened.setAutoCommit(!Character.isDigit(name.charAt(0)));
      connections.put(name, opened);
    }
    Connection connection = connections.get(name);
    return threads.submit(() -> Outcome.of(connection, sql));
  }

  /** H2 goes on naming a blocker whose transaction has ended, until the waiter's thread wakes. */
  private long waitingSessions(String endedSession) {
    try {
      return isH2()
          ? SharedDatabase.number(
              owner,
              "SELECT COUNT(*) FROM INFORMATION_SCHEMA.SESSIONS WHERE BLOCKER_ID <> "
                  + endedSession)
          : owner.unwrap(Database.class).engine().waitingSessions();
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  private boolean isH2() {
    return url.startsWith("jdbc:h2:");
  }

  @Override
  public void close() throws SQLException {
    threads.shutdownNow();
    SharedDatabase.run(owner, isH2() ? "SHUTDOWN IMMEDIATELY" : "SHUTDOWN");
  }
}
