package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import java.sql.CallableStatement;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Procedures through {@link CallableStatement} and through futures. */
class CallsTest extends Connected {
  private Procedure count;

  @BeforeEach
  void createRoutines() throws SQLException {
    statement.execute(
        """
        CREATE TABLE counter (n INT CHECK (n >= 0));
        INSERT INTO counter VALUES 0;
        CREATE PROCEDURE bump(IN step INT, OUT total INT, INOUT note VARCHAR(9)) MODIFIES SQL DATA BEGIN ATOMIC
          UPDATE counter SET n = n + step;
          SELECT n INTO total FROM counter;
          SET note = note || '!';
        END;
        CREATE PROCEDURE "Size"(IN items INT ARRAY, OUT n INT) SET n = CARDINALITY(items);
        CREATE PROCEDURE report() READS SQL DATA DYNAMIC RESULT SETS 2 BEGIN ATOMIC
          DECLARE one CURSOR WITH RETURN FOR SELECT n FROM counter;
          DECLARE two CURSOR WITH RETURN FOR SELECT 'b' FROM counter;
          OPEN one;
          OPEN two;
        END;
        CREATE FUNCTION twice(x INT) RETURNS INT RETURN 2 * x""");
    count = procedure("bump");
  }

  private Procedure procedure(String name) throws SQLException {
    return connection.unwrap(DgccConnection.class).procedure(name);
  }

  private static String stateOf(Future<?> call) {
    return ((SQLException) assertThrows(ExecutionException.class, call::get).getCause())
        .getSQLState();
  }

  @Test
  void anOutputKeepsItsTypeWhenItsProcedureIsReplaced() throws SQLException {
    statement.execute("CREATE PROCEDURE answer(OUT r INT) SET r = 42");
    CallableStatement call = connection.prepareCall("{call answer(?)}");
    call.execute();
    statement.execute("CREATE OR REPLACE PROCEDURE answer(OUT r DATE) SET r = DATE '2001-02-03'");
    assertEquals(42, call.getObject(1));
    call.execute();
    statement.execute("DROP PROCEDURE answer");
    assertEquals("2001-02-03", call.getString(1));
  }

  @Test
  void parametersGoByPlaceOrName() throws SQLException {
    CallableStatement call = connection.prepareCall("{call bump(?, ?, ?)}");
    call.setInt("step", 2);
    call.registerOutParameter("TOTAL", Types.BIGINT);
    assertFails("90012", call::execute);
    call.setNull(3, Types.VARCHAR);
    assertFails("02000", () -> call.getInt(2));
    assertFalse(call.execute());
    assertEquals(2L, call.getObject(2));
    assertNull(call.getString("note"));
    assertTrue(call.wasNull());
    assertFails("90008", () -> call.getInt(1));
    assertFails("90008", () -> call.setInt("nothing", 1));
    assertEquals(
        ParameterMetaData.parameterModeInOut, call.getParameterMetaData().getParameterMode(3));
    assertEquals("4|null", text(call.executeQuery()));
  }

  @Test
  void markersMayStandAmongOtherArguments() throws SQLException {
    CallableStatement call = connection.prepareCall("CALL bump(1 + 2, ?, ?)");
    call.setString("note", "hi");
    call.execute();
    assertEquals("3hi!", call.getInt("total") + call.getString(2));
    CallableStatement function = connection.prepareCall("{? = call twice(?)}");
    function.registerOutParameter(1, Types.INTEGER);
    function.setInt(2, 21);
    function.execute();
    assertEquals(42, function.getInt(1));
  }

  @Test
  void resultSetsComeInOrder() throws Exception {
    assertEquals("0", text(statement.executeQuery("CALL report()")));
    assertTrue(statement.getMoreResults());
    assertEquals("b", text(statement.getResultSet()));
    assertEquals("b", text(procedure("report").submit().get().resultSets().get(1)));
  }

  @Test
  void oneConnectionsCallsKeepTheirOrder() throws Exception {
    List<CompletableFuture<CallResult>> answers =
        IntStream.range(0, 30_000).mapToObj(i -> count.submit(1, "n")).toList();
    assertEquals("30000", query("SELECT n FROM counter"));
    for (int i = 0; i < answers.size(); i++) {
      assertEquals(i + 1, answers.get(i).get().getObject(2));
    }
    CallResult last = answers.get(0).get();
    assertEquals("n!1", last.getObject("note") + last.getObject(2, String.class));
    assertThrows(IllegalArgumentException.class, () -> last.getObject(1));
  }

  @Test
  void anArrayMayTakeAnyForm() throws Exception {
    Procedure size = procedure("public.\"Size\"");
    for (Object array :
        List.of(
            new int[] {1, 2},
            new short[] {1, 2},
            List.of(1L, "2"),
            new Integer[] {1, null},
            connection.createArrayOf("int", new Object[] {1, 2}))) {
      assertEquals(2, size.submit(array).get().getObject(2));
    }
    assertEquals(3, size.submit(new Object[] {1, 2, 3}).get().getObject(2));
  }

  @Test
  void everyFailureComesThroughTheFuture() throws Exception {
    assertEquals("23513", stateOf(count.submit(-1, "n")));
    assertEquals("07001", stateOf(count.submit(1)));
    assertEquals("22018", stateOf(count.submit(new Object(), "n")));
    assertFails("90022", () -> procedure("bmup"));
    statement.execute("DROP PROCEDURE bump");
    assertEquals("90022", stateOf(count.submit(1, "n")));
    connection.close();
    assertEquals("90007", stateOf(count.submit(1, "n")));
  }

  @Test
  void callsBelongToTheOpenTransaction() throws Exception {
    connection.setAutoCommit(false);
    CompletableFuture<CallResult> undone = count.submit(5, "n");
    connection.rollback();
    assertEquals(5, undone.get().getObject(2));
    assertEquals("0", query("SELECT n FROM counter"));
  }

  @Test
  void aCallbackMayWaitForAnotherCallAndCloseTheDatabase() throws Exception {
    CompletableFuture<Object> second =
        count
            .submit(1, "n")
            .thenApply(
                first -> {
                  Object total = count.submit(1, "n").join().getObject(2);
                  assertEquals("count 0", query("SHUTDOWN"));
                  return total;
                });
    assertEquals(2, second.get(30, TimeUnit.SECONDS));
  }
}
