package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Long work holds up no reader, and DDL on other tables does not start it again. */
class LongWorkTest extends SharedDatabase {
  private static final String SCHEMA =
      """
      CREATE TABLE t (id INT PRIMARY KEY, n BIGINT);
      INSERT INTO t VALUES (1, 0), (2, 0);
      CREATE PROCEDURE look() READS SQL DATA BEGIN ATOMIC SELECT SUM(n) FROM t; END;
      CREATE PROCEDURE spin() MODIFIES SQL DATA BEGIN ATOMIC
        DECLARE turns INT;
        UPDATE t SET n = 1;
        LOOP SET turns = 1; END LOOP;
      END""";

  private static String longUpdate(int side) {
    return "UPDATE t SET n = n + (SELECT SUM(SIGN(a.x * b.x)) FROM SYSTEM_RANGE(1, %1$d) a, SYSTEM_RANGE(1, %1$d) b) WHERE id = 1"
        .formatted(side);
  }

  @Test
  void readsGoOnBesideASpinningProcedure() throws Exception {
    open("", SCHEMA);
    Connection reader = readOnlyTransaction();
    Connection committed = connect(";AUTOCOMMIT=FALSE;isolation=READ_COMMITTED");
    Future<?> spinning = procedure(connect(";callTimeout=0"), "spin").submit();
    try {
      start(
              () -> {
                for (int i = 0; i < 200; i++) {
                  assertEquals(0, number(owner, "CALL look()"));
                  for (Connection connection : List.of(owner, reader, committed)) {
                    assertEquals(0, number(connection, "SELECT SUM(n) FROM t"));
                  }
                  reader.commit();
                  Thread.sleep(1);
                }
                return null;
              })
          .get(30, TimeUnit.SECONDS);
      assertFalse(spinning.isDone());
    } finally {
      spinning.cancel(true);
    }
  }

  /** The DDL goes on until the update ends, so an update that it restarted would never end. */
  private Outcome besideDdl(String settings, String update) throws Exception {
    open("", SCHEMA);
    Connection connection = connect(settings);
    Future<Outcome> updating = start(() -> Outcome.of(connection, update));
    Future<?> changing =
        repeatUntil(
            updating::isDone, () -> run(owner, "CREATE TABLE other (x INT); DROP TABLE other"));
    Outcome outcome = updating.get(30, TimeUnit.SECONDS);
    changing.get();
    return outcome;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ";AUTOCOMMIT=FALSE"})
  void ddlOnAnotherTableDoesNotRestartAnUpdate(String settings) throws Exception {
    assertEquals("count 1", besideDdl(settings, longUpdate(2_000) + "; COMMIT").text());
    assertEquals(4_000_000, number(owner, "SELECT SUM(n) FROM t"));
  }

  @Test
  void ddlOnAnotherTableDoesNotRestartATimeout() throws Exception {
    assertEquals("error 57014", besideDdl(";callTimeout=200", longUpdate(9_999_999)).text());
    assertEquals(0, number(owner, "SELECT SUM(n) FROM t"));
  }
}
