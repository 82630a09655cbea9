package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import java.sql.CallableStatement;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What JDBC says of functions, results and parameters is true, also after DDL. */
class DescriptionsTest extends Connected {
  /** The functions that take each list of arguments. */
  private static final ImmutableMap<String, String> CALLS =
      ImmutableMap.<String, String>builder()
          .put(
              "()",
              "PI RAND DATABASE CURDATE CURTIME NOW CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP")
          .put(
              "(1)",
              "ABS ACOS ASIN ATAN CEILING COS COT DEGREES EXP FLOOR LOG10 RADIANS SIGN SIN SQRT TAN CHAR SPACE")
          .put("(7, 2)", "ATAN2 MOD POWER ROUND TRUNCATE IFNULL")
          .put(
              "('ab')",
              "ASCII CHAR_LENGTH CHARACTER_LENGTH LCASE LENGTH LTRIM OCTET_LENGTH RTRIM SOUNDEX UCASE")
          .put("('a', 'ab')", "CONCAT DIFFERENCE LOCATE")
          .put("('ab', 1)", "LEFT REPEAT RIGHT")
          .put("('ab', 1, 1)", "SUBSTRING")
          .put("('ab', 1, 1, 'c')", "INSERT")
          .put("('a' IN 'ab')", "POSITION")
          .put("('ab', 'a', 'c')", "REPLACE")
          .put(
              "({ts '2024-02-29 10:11:12'})",
              "DAYNAME DAYOFMONTH DAYOFWEEK DAYOFYEAR HOUR MINUTE MONTH MONTHNAME QUARTER SECOND WEEK YEAR")
          .put("(YEAR FROM {d '2024-02-29'})", "EXTRACT")
          .put("(SQL_TSI_DAY, 1, {d '2024-02-29'})", "TIMESTAMPADD")
          .put("(SQL_TSI_DAY, {d '2024-02-01'}, {d '2024-02-29'})", "TIMESTAMPDIFF")
          .buildOrThrow();

  @Test
  void everyListedFunctionWorks() throws SQLException {
    DatabaseMetaData about = connection.getMetaData();
    List<String> calls = new ArrayList<>();
    for (String name :
        Splitter.on(',')
            .split(
                String.join(
                    ",",
                    about.getNumericFunctions(),
                    about.getStringFunctions(),
                    about.getSystemFunctions(),
                    about.getTimeDateFunctions()))) {
      calls.add(
          name
              + CALLS.keySet().stream()
                  .filter(
                      arguments -> (" " + CALLS.get(arguments) + " ").contains(" " + name + " "))
                  .findFirst()
                  .orElseThrow(() -> new AssertionError(name + " is listed, and not tried")));
    }
    for (String unit :
        List.of("FRAC_SECOND", "SECOND", "MINUTE", "HOUR", "WEEK", "MONTH", "QUARTER", "YEAR")) {
      calls.add("TIMESTAMPADD(SQL_TSI_" + unit + ", 1, {ts '2024-02-29 10:11:12'})");
    }
    assertTrue(about.supportsConvert());
    for (String type :
        List.of("INTEGER", "SQL_INTEGER", "SQL_VARCHAR", "SQL_BIGINT", "SQL_DOUBLE")) {
      calls.add("CONVERT('1', " + type + ")");
    }
    List<String> failures = new ArrayList<>();
    for (String call : calls) {
      for (String sql : List.of("SELECT " + call, "SELECT {fn " + call + "}")) {
        try (ResultSet row = statement.executeQuery(sql)) {
          assertTrue(row.next());
          assertNotNull(row.getObject(1), sql);
        } catch (SQLException e) {
          failures.add(sql + ": " + e.getMessage());
        }
      }
    }
    assertEquals("", String.join("\n", failures));
  }

  /** A dash for each column that has no nulls, and an N for each that may. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --   | SELECT x, y FROM a JOIN b ON a.id = b.id
          -N   | SELECT x, y FROM a LEFT JOIN b ON a.id = b.id
          N-   | SELECT x, y FROM a RIGHT JOIN b ON a.id = b.id
          NN   | SELECT x, y FROM a FULL JOIN b ON a.id = b.id
          NN   | SELECT q.* FROM a LEFT JOIN b q ON a.id = q.id
          --N  | SELECT * FROM a LEFT JOIN b USING (id)
          -N-  | SELECT * FROM a NATURAL RIGHT JOIN b
          -N   | SELECT a.id, b.id FROM a LEFT JOIN b USING (id)
          -NN  | SELECT a.x, y, c.x FROM a LEFT JOIN (b JOIN a c ON TRUE) ON a.id = b.id
          NN-  | SELECT a.x, y, c.x FROM a JOIN b ON a.id = b.id RIGHT JOIN a c ON FALSE
          -N-  | SELECT a.x, y, c.x FROM a LEFT JOIN b ON a.id = b.id JOIN a c ON TRUE
          -N   | SELECT * FROM (SELECT x, y FROM a LEFT JOIN b ON a.id = b.id) s (p, q)
          -N   | SELECT x, z FROM a LEFT JOIN (SELECT y AS z FROM b) s ON FALSE
          -N   | WITH w AS (SELECT * FROM b) SELECT p.y, q.y FROM w p LEFT JOIN w q ON FALSE
          N    | SELECT DISTINCT y FROM a LEFT JOIN b ON a.id = b.id GROUP BY y ORDER BY y LIMIT 5
          N    | SELECT (SELECT y FROM b WHERE FALSE) FROM a
          N    | SELECT MAX(x) FROM a WHERE FALSE
          N    | SELECT x FROM a UNION SELECT NULL
          N    | SELECT x FROM a UNION ALL SELECT y FROM a LEFT JOIN b ON FALSE
          N    | WITH RECURSIVE r (n) AS (SELECT x FROM a UNION ALL SELECT NULL FROM r WHERE n > 0) SELECT n FROM r
          N    | SELECT y FROM v
          """)
  void aColumnThatAJoinCanLeaveEmptyIsNullable(String expected, String sql) throws SQLException {
    statement.execute(
        """
        CREATE TABLE a (id INT PRIMARY KEY, x INT NOT NULL);
        CREATE TABLE b (id INT PRIMARY KEY, y INT NOT NULL);
        CREATE VIEW v AS SELECT x, y FROM a LEFT JOIN b ON a.id = b.id
        """);
    PreparedStatement query = connection.prepareStatement(sql);
    assertEquals(expected, nullability(query.getMetaData()));
    assertEquals(expected, nullability(query.executeQuery().getMetaData()));
  }

  private static String nullability(ResultSetMetaData columns) throws SQLException {
    StringBuilder marks = new StringBuilder();
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      marks.append(columns.isNullable(i) == ResultSetMetaData.columnNoNulls ? '-' : 'N');
    }
    return marks.toString();
  }

  private void replace(String parameters, String body) throws SQLException {
    statement.execute("CREATE OR REPLACE PROCEDURE p(" + parameters + ") BEGIN " + body + "; END");
  }

  @Test
  void outputsAreThoseOfTheProcedureThatRan() throws SQLException {
    replace("OUT a INT, OUT b INT", "SET a = 1; SET b = 2");
    CallableStatement call = connection.prepareCall("{call p(?, ?)}");
    call.registerOutParameter(1, Types.INTEGER);
    call.execute();
    replace("OUT b VARCHAR, OUT c INT", "SET b = '3'; SET c = 4");
    assertEquals(List.of(1, 2, 1), List.of(call.getInt("a"), call.getInt("b"), call.getObject(1)));
    assertFails("90008", () -> call.getInt("c"));
    call.execute();
    assertEquals(List.of(3, 4, 3), List.of(call.getInt("b"), call.getInt("c"), call.getObject(1)));
    assertFails("90008", () -> call.getInt("a"));
    statement.execute("DROP PROCEDURE p");
    assertEquals(4, call.getInt("c"));
  }

  @Test
  void whatWasGivenByNameFollowsItsParameter() throws SQLException {
    replace("IN a INT, IN b INT, OUT r INT", "SET r = a - b");
    CallableStatement call = connection.prepareCall("CALL p(?, ?, ?)");
    call.setInt("a", 10);
    call.setInt("b", 3);
    call.registerOutParameter("r", Types.VARCHAR);
    replace("OUT r INT, IN a INT, IN b INT", "SET r = a - b");
    call.execute();
    assertEquals("7", call.getObject("r"));
    replace("IN b INT, IN a INT, OUT r INT", "SET r = a - b");
    call.setInt("b", 4);
    call.execute();
    assertEquals("6", call.getObject("r"));
    replace("IN c INT, IN a INT, OUT r INT", "SET r = a - c");
    assertFails("90012", call::execute);
  }

  @Test
  void aSubmittedArrayIsReadForTheProcedureAsItIsNow() throws SQLException {
    replace("IN a INT ARRAY, OUT r INT", "SET r = CARDINALITY(a)");
    Procedure procedure = connection.unwrap(DgccConnection.class).procedure("p");
    assertEquals(2, procedure.submit(5, 6).join().getObject("r"));
    replace("IN a INT, IN b INT, OUT \"r\" INT, OUT r INT", "SET \"r\" = a; SET r = a + b");
    assertEquals(11, procedure.submit(5, 6).join().getObject("R"));
  }

  @Test
  void aPreparedStatementIsDescribedAsTheTableIsNow() throws SQLException {
    statement.execute("CREATE TABLE t (a INT NOT NULL)");
    PreparedStatement query = connection.prepareStatement("SELECT * FROM t WHERE a = ?");
    assertEquals("-", nullability(query.getMetaData()));
    statement.execute("DROP TABLE t; CREATE TABLE t (a DATE, b INT NOT NULL)");
    assertEquals("N-", nullability(query.getMetaData()));
    assertEquals(Types.DATE, query.getParameterMetaData().getParameterType(1));
  }
}
