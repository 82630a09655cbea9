package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.session.Database;
import io.dgcc.testsuite.oracle.Outcome;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Scripts over several connections. A line is {@code connection: SQL [=> outcome]}; a connection
 * named by a digit is out of auto-commit mode. A statement that {@code waits} gives its outcome on
 * a later line that has no SQL.
 */
class InterleavingTest {
  private static final String SCHEMA =
      """
      CREATE TABLE t (id INT PRIMARY KEY, n INT, name VARCHAR(9) UNIQUE);
      INSERT INTO t VALUES (1, 10, 'a'), (2, 20, 'b');
      CREATE PROCEDURE add(IN k INT, IN more INT) MODIFIES SQL DATA UPDATE t SET n = n + more WHERE id = k;
      CREATE PROCEDURE move(IN source INT, IN target INT) MODIFIES SQL DATA BEGIN ATOMIC
        UPDATE t SET n = n - 1 WHERE id = source;
        IF NOT EXISTS (SELECT 1 FROM t WHERE id = target) THEN SIGNAL SQLSTATE '45000'; END IF;
        UPDATE t SET n = n + 1 WHERE id = target;
      END""";
  private static final Pattern LINE = Pattern.compile("(\\w): ?(.*?)(?: ?=> (.*))?");

  private final String url =
      "jdbc:dgcc:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=0;lockTimeout=60000";
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, Connection> connections = new HashMap<>();
  private final Map<String, Future<Outcome>> waiting = new HashMap<>();

  static Stream<Arguments> scripts() throws IOException {
    List<Arguments> scripts = new ArrayList<>();
    for (String file : List.of("anomalies.txt", "waits.txt")) {
      String text =
          Resources.toString(InterleavingTest.class.getResource(file), StandardCharsets.UTF_8);
      for (String script : Splitter.on("\n\n").split(text.strip())) {
        List<String> lines = script.lines().toList();
        for (String execution : List.of("auto", "calls", "pieces")) {
          scripts.add(Arguments.of(lines.get(0), execution, lines.subList(1, lines.size())));
        }
      }
    }
    return scripts.stream();
  }

  @ParameterizedTest(name = "{0} ({1})")
  @MethodSource("scripts")
  void eachStepHasItsOutcome(String title, String execution, List<String> lines) throws Exception {
    try (Connection owner = DriverManager.getConnection(url + ";execution=" + execution)) {
      owner.createStatement().execute(SCHEMA);
      try {
        for (String line : lines) {
          step(line, owner.unwrap(Database.class).engine());
        }
        assertEquals(Set.of(), waiting.keySet(), title);
      } finally {
        owner.createStatement().execute("SHUTDOWN");
        threads.shutdown();
      }
    }
  }

  private void step(String line, Engine engine) throws Exception {
    Matcher step = LINE.matcher(line);
    assertTrue(step.matches(), line);
    String name = step.group(1);
    String sql = step.group(2);
    String expected = step.group(3);
    if (!connections.containsKey(name)) {
      connections.put(
          name,
          DriverManager.getConnection(url + ";AUTOCOMMIT=" + !Character.isDigit(name.charAt(0))));
    }
    Connection connection = connections.get(name);
    Future<Outcome> running =
        sql.isEmpty() ? waiting.remove(name) : threads.submit(() -> Outcome.of(connection, sql));
    if ("waits".equals(expected)) {
      waiting.put(name, running);
      Waits.until(() -> running.isDone() || engine.waitingSessions() == waiting.size());
      assertFalse(running.isDone(), line);
      return;
    }
    Outcome outcome = running.get(30, TimeUnit.SECONDS);
    if (expected == null) {
      assertFalse(outcome.failed(), line + ": " + outcome);
    } else if (outcome.failed() && expected.startsWith(outcome.text())) {
      assertTrue(
          outcome.message().contains(expected.substring(outcome.text().length())),
          line + ": " + outcome);
    } else {
      assertEquals(expected, outcome.text(), line + ": " + outcome);
    }
  }
}
