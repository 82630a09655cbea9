package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.procedure;
import static io.dgcc.testsuite.durability.Databases.rows;
import static io.dgcc.testsuite.durability.Databases.run;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.driver.Procedure;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A routine that is too large for generated code runs on, and replays, in a small heap. */
class HugeRoutinesTest {
  /** Enough to pass the default of compileAfter. */
  private static final int CALLS = 520;

  private static final int ROWS = 10;
  private static final String COUNT = "UPDATE t SET n = n + 1 WHERE id = k;";

  /** Each adds 1 to row k. */
  private static final List<String> BODIES =
      List.of(
          repeat(3_000, "IF k = # THEN UPDATE t SET n = n + 1 WHERE id = #; END IF;"),
          "IF k IN (" + repeat(3_000, "k + # + 1, ") + "k) THEN " + COUNT + " END IF;",
          "UPDATE t SET n = n + CASE " + repeat(1_500, "WHEN k = # THEN 1 ") + "END WHERE id = k;",
          repeat(3_000, "DECLARE v# INT DEFAULT k + #;")
              + "UPDATE t SET n = n + v2999 - v2998 WHERE id = v0;",
          repeat(60, "IF k > -1 - # THEN ") + COUNT + repeat(60, " END IF;"),
          "UPDATE t SET n = n + 1" + repeat(200, " + k - k") + " WHERE id = k;",
          "UPDATE t SET n = "
              + repeat(40, "COALESCE(NULLIF(")
              + "n + 1"
              + repeat(40, ", -1), 0)")
              + " WHERE id = k;");

  @TempDir Path root;

  private static String repeat(int times, String text) {
    return IntStream.range(0, times).mapToObj(i -> text.replace("#", "" + i)).collect(joining());
  }

  @Test
  void everyCallSucceedsAndComesBackAfterAKill() throws Exception {
    List<String> expected = Collections.nCopies(ROWS, "" + BODIES.size() * CALLS / ROWS);
    Jvm small = Jvm.same("-Xmx512m", "-XX:+ExitOnOutOfMemoryError");
    assertEquals(expected, small.runAndKill(HugeRoutinesTest.class, root, "write"));
    // The replay asks for code before its first call, and so cannot end without having tried.
    assertEquals(expected, small.runAndKill(HugeRoutinesTest.class, root + ";compileAfter=0"));
  }

  public static void main(String[] arguments) throws Exception {
    Connection connection = DriverManager.getConnection("jdbc:dgcc:file:" + arguments[0]);
    if (arguments.length > 1) {
      write(connection);
    }
    rows(connection, "SELECT n FROM t").forEach(System.out::println);
    Jvm.awaitKill();
  }

  private static void write(Connection connection) throws SQLException {
    run(
        connection,
        "CREATE TABLE t (id INT PRIMARY KEY, n INT)",
        "INSERT INTO t SELECT X - 1, 0 FROM SYSTEM_RANGE(1, " + ROWS + ")");
    for (int i = 0; i < BODIES.size(); i++) {
      run(
          connection,
          "CREATE PROCEDURE p" + i + "(IN k INT) BEGIN ATOMIC " + BODIES.get(i) + " END");
      Procedure procedure = procedure(connection, "p" + i);
      List<CompletableFuture<?>> calls = new ArrayList<>();
      for (int call = 0; call < CALLS; call++) {
        calls.add(procedure.submit(call % ROWS));
      }
      calls.forEach(CompletableFuture::join);
    }
  }
}
