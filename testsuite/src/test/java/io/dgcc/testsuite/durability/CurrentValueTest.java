package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.assertRefused;
import static io.dgcc.testsuite.durability.Databases.number;
import static io.dgcc.testsuite.durability.Databases.open;
import static io.dgcc.testsuite.durability.Databases.procedure;
import static io.dgcc.testsuite.durability.Databases.rows;
import static io.dgcc.testsuite.durability.Databases.run;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.driver.CallResult;
import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** CURRENT VALUE FOR is what its own connection last drew. */
class CurrentValueTest {
  /** Each line is the number of a connection, and what it runs. */
  private static final String SCRIPT =
      """
      0 CREATE SEQUENCE s
      0 CREATE TABLE child (id BIGINT DEFAULT NEXT VALUE FOR s, parent BIGINT)
      0 CREATE TABLE note (n INT, parent BIGINT DEFAULT CURRENT VALUE FOR s)
      0 SELECT CURRENT VALUE FOR s
      0 INSERT INTO note (n) VALUES (0)
      0 SELECT NEXT VALUE FOR s
      1 SELECT CURRVAL('s')
      1 SELECT NEXTVAL('s')
      0 INSERT INTO child VALUES (0, CURRENT VALUE FOR s)
      0 INSERT INTO note (n) VALUES (1)
      1 INSERT INTO note (n) VALUES (2)
      1 INSERT INTO child (parent) VALUES (0), (0)
      1 SELECT CURRVAL('s')
      0 SELECT CURRVAL('s')
      0 SELECT NEXT VALUE FOR s, CURRENT VALUE FOR s FROM SYSTEM_RANGE(1, 3)
      0 SET AUTOCOMMIT FALSE
      0 INSERT INTO child (parent) VALUES (1)
      0 ROLLBACK
      0 SET AUTOCOMMIT TRUE
      0 SELECT CURRENT VALUE FOR s
      1 INSERT INTO child VALUES (NEXT VALUE FOR s, (SELECT 1 / (COUNT(*) - 2) FROM note))
      1 SELECT CURRENT VALUE FOR s
      1 ALTER SEQUENCE s RESTART WITH 100 INCREMENT BY 5
      0 SELECT CURRENT VALUE FOR s
      1 SELECT NEXT VALUE FOR s
      0 COMMENT ON SEQUENCE s IS 'tickets'
      1 SELECT CURRENT VALUE FOR s
      0 SELECT * FROM child
      0 SELECT * FROM note
      0 CREATE SEQUENCE last_one MAXVALUE 2 START WITH 2
      0 SELECT NEXT VALUE FOR last_one
      0 SELECT NEXT VALUE FOR last_one
      0 SELECT CURRENT VALUE FOR last_one
      1 DROP SEQUENCE last_one
      0 SELECT CURRENT VALUE FOR last_one
      1 CREATE SEQUENCE last_one
      0 SELECT CURRENT VALUE FOR last_one
      """;

  @Test
  void twoConnectionsSeeWhatTheySeeInH2() throws SQLException {
    assertEquals(
        outcomes("jdbc:h2:mem:currentValue"),
        outcomes("jdbc:dgcc:mem:currentValue;DB_CLOSE_DELAY=0"));
  }

  private static String outcomes(String url) throws SQLException {
    StringBuilder outcomes = new StringBuilder();
    try (Connection first = DriverManager.getConnection(url);
        Connection second = DriverManager.getConnection(url)) {
      for (String line : SCRIPT.lines().toList()) {
        Outcome outcome = Outcome.of(line.charAt(0) == '0' ? first : second, line.substring(2));
        outcomes.append(line).append(": ").append(outcome.text()).append('\n');
      }
    }
    return outcomes.toString();
  }

  /**
   * A divisor of 0 fails a call after its commit point, and a large factor makes generated code
   * bail out. Either undoes a graph, whose draws must then be forgotten.
   */
  @ParameterizedTest
  @ValueSource(strings = {"serial", "calls", "pieces", "auto"})
  void pipelinedCallsSeeTheirOwnConnectionsDraws(String execution) throws SQLException {
    SimulatedDisk disk = new SimulatedDisk();
    String settings = ";workers=3;maxBatch=20;compileAfter=0;execution=" + execution;
    List<String> written;
    SimulatedDisk crashed;
    try (Connection first = open(disk, Databases.HOME, settings);
        Connection second = open(disk, Databases.HOME, settings)) {
      run(
          first,
          "CREATE SEQUENCE s",
          "CREATE TABLE t (id INT PRIMARY KEY, drawn BIGINT)",
          "CREATE TABLE u (id INT PRIMARY KEY, n DECIMAL(40, 0))",
          """
          CREATE PROCEDURE step(IN k INT, IN divisor INT, IN factor DECIMAL(18, 0), OUT seen BIGINT, OUT drawn BIGINT)
          BEGIN ATOMIC
            SET seen = CURRENT VALUE FOR s;
            SET drawn = NEXT VALUE FOR s;
            INSERT INTO t VALUES (k, seen);
            INSERT INTO u VALUES (k, factor * factor + 1 / divisor);
          END""");
      assertRefused("90148", () -> run(first, "CALL step(0, 1, 1, NULL, NULL)"), "connection");
      List<Connection> connections = List.of(first, second);
      long[] last = new long[2];
      List<List<CompletableFuture<CallResult>>> calls =
          List.of(new ArrayList<>(), new ArrayList<>());
      for (int who = 0; who < 2; who++) {
        last[who] = number(connections.get(who), "SELECT NEXT VALUE FOR s");
      }
      Random random = new Random(1);
      for (int k = 1; k <= 600; k++) {
        int who = random.nextInt(2);
        long factor = random.nextInt(40) == 0 ? 999_999_999_999L : 1;
        calls
            .get(who)
            .add(procedure(connections.get(who), "step").submit(k, random.nextInt(30), factor));
      }
      for (int who = 0; who < 2; who++) {
        assertChained(last[who], calls.get(who), connections.get(who));
      }
      assertEquals(603, number(first, "SELECT NEXT VALUE FOR s"));
      written = rows(first, "SELECT * FROM t");
      crashed = disk.afterPowerLoss(() -> false);
    }
    try (Connection reopened = open(crashed)) {
      assertEquals(written, rows(reopened, "SELECT * FROM t"));
      assertRefused("90148", () -> run(reopened, "SELECT CURRENT VALUE FOR s"));
    }
  }

  /**
   * Each call saw what the one before it drew. A call that failed drew too, but does not say what.
   */
  private static void assertChained(
      long first, List<CompletableFuture<CallResult>> calls, Connection connection)
      throws SQLException {
    Object last = first;
    for (CompletableFuture<CallResult> call : calls) {
      CallResult result = call.exceptionally(failure -> null).join();
      if (result != null && last != null) {
        assertEquals(last, result.getObject(4));
      }
      last = result == null ? null : result.getObject(5);
    }
    assertEquals(last, number(connection, "SELECT CURRENT VALUE FOR s"));
  }
}
