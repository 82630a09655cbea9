package io.dgcc.testsuite.function;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.testsuite.oracle.Outcome;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Duration;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Columns of JSON, of times with a zone, of intervals and of each mode's CHAR: as keys, in
 * procedures, on disk and through JDBC.
 */
class StoredTypesTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int STEPS = Integer.getInteger("cases", 80);

  /** A type, with literals among which many are equal and spelled differently. */
  @SuppressWarnings("ImmutableEnumChecker")
  enum Key {
    JSON(
        "REGULAR",
        "JSON",
        r ->
            "JSON '"
                + pick(
                    r,
                    "[1, 2]",
                    "[1,2]",
                    "\"é\"",
                    "\"\\u00e9\"",
                    "\"😀\"",
                    "\"\\uffff\"",
                    "{\"a\":" + r.nextInt(5) + "}",
                    "null",
                    "1.0",
                    "1")
                + "'"),
    TIME_WITH_ZONE(
        "REGULAR",
        "TIME(1) WITH TIME ZONE",
        r ->
            "TIME WITH TIME ZONE '0"
                + r.nextInt(4)
                + ":00:00."
                + pick(r, "0", "5")
                + pick(r, "+01", "Z", "-01", "+03")
                + "'"),
    DAYS(
        "REGULAR",
        "INTERVAL DAY(12) TO SECOND(1)",
        r ->
            "INTERVAL "
                + pick(
                    r,
                    "'-1' DAY",
                    "'-24' HOUR",
                    "'999999999999' DAY",
                    "'" + r.nextInt(4) + ".5' SECOND",
                    "'" + r.nextInt(3) + "' MINUTE",
                    "'60' SECOND")),
    MONTHS(
        "REGULAR",
        "INTERVAL YEAR TO MONTH",
        r ->
            "INTERVAL "
                + pick(r, "'" + (r.nextInt(5) - 2) + "' YEAR", "'" + 6 * r.nextInt(5) + "' MONTH")),
    POSTGRESQL_CHAR(
        "PostgreSQL",
        "CHAR(3)",
        r -> "'" + pick(r, "", "a", "b", " a", "ab") + pick(r, "", " ") + "'"),
    MYSQL_CHAR(
        "MySQL", "CHAR(3)", r -> "'" + pick(r, "", "a", "b", " a", "ab") + pick(r, "", " ") + "'");

    final String mode;
    final String type;
    final Function<Random, String> literal;

    Key(String mode, String type, Function<Random, String> literal) {
      this.mode = mode;
      this.type = type;
      this.literal = literal;
    }
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  @ParameterizedTest
  @EnumSource
  void randomWorkAgreesWithH2AndSurvives(Key key, @TempDir Path folder) throws SQLException {
    Random random = new Random(SEED);
    String url = "jdbc:dgcc:file:" + folder.resolve("db") + ";compileAfter=5";
    String all = "SELECT k, '<' || k || '>', v, n FROM t ORDER BY k";
    String script = "'" + folder.resolve("dump.sql") + "'";
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      try (Connection dgcc = DriverManager.getConnection(url)) {
        for (String sql :
            List.of(
                "SET MODE " + key.mode,
                "CREATE TABLE t(k %1$s PRIMARY KEY, v %1$s, n INT)".formatted(key.type),
                "CREATE INDEX by_v ON t(v DESC, n)")) {
          run(h2, sql);
          run(dgcc, sql);
        }
        run(
            dgcc,
            "CREATE PROCEDURE bump(IN wanted %1$s, IN other %1$s) MODIFIES SQL DATA UPDATE t SET n = n + 1, v = other WHERE k = wanted"
                .formatted(key.type));
        String plan = run(dgcc, "EXPLAIN SELECT n FROM t WHERE k = " + key.literal.apply(random));
        assertTrue(plan.contains("by primary key (K)"), plan);
        for (int step = 0; step < STEPS; step++) {
          String a = key.literal.apply(random);
          String b = key.literal.apply(random);
          if (step == STEPS / 2) {
            run(dgcc, "CHECKPOINT");
          } else if (step % 4 == 0) {
            run(h2, "UPDATE t SET n = n + 1, v = %s WHERE k = %s".formatted(b, a));
            run(dgcc, "CALL bump(%s, %s)".formatted(a, b));
          }
          String sql =
              pick(
                      random,
                      "INSERT INTO t VALUES (%s, %s, 0)",
                      "INSERT INTO t VALUES (%s, %s, 1)",
                      "DELETE FROM t WHERE k = %s AND v > %s",
                      "SELECT * FROM t WHERE k BETWEEN %s AND %s ORDER BY k DESC",
                      "SELECT k FROM t WHERE v <= %s AND v <> %s",
                      "SELECT k FROM t WHERE k = %s AND v <> %s",
                      "SELECT COUNT(DISTINCT v), COUNT(*) FROM t WHERE k > %s OR k = %s",
                      "SELECT x.k, y.k FROM t x JOIN t y ON x.v = y.v WHERE x.k >= %s AND y.k <= %s")
                  .formatted(a, b);
          assertEquals(
              Outcome.of(h2, sql).text(),
              Outcome.of(dgcc, sql).text(),
              "-Dseed=" + SEED + ": " + sql);
        }
        // Stored values keep their meaning in another mode.
        run(dgcc, "SET MODE " + (key.mode.equals("MySQL") ? "REGULAR" : "MySQL"));
        run(dgcc, "SCRIPT TO " + script);
      }
      try (Connection reopened = DriverManager.getConnection(url);
          Connection loaded = DriverManager.getConnection("jdbc:dgcc:mem:")) {
        run(loaded, "RUNSCRIPT FROM " + script);
        assertEquals(run(h2, all), run(reopened, all));
        assertEquals(run(h2, all), run(loaded, all));
      }
    }
  }

  private static String run(Connection connection, String sql) {
    Outcome outcome = Outcome.of(connection, sql);
    assertTrue(!outcome.failed(), () -> sql + ": " + outcome);
    return outcome.toString();
  }

  @Test
  void rowsPassThroughProceduresAndSurvive(@TempDir Path folder) throws SQLException {
    String url = "jdbc:dgcc:file:" + folder.resolve("db") + ";compileAfter=2";
    try (Connection dgcc = DriverManager.getConnection(url)) {
      run(
          dgcc,
          "CREATE TABLE t(id INT PRIMARY KEY, r ROW(n NUMERIC, c CHAR(2), rows ROW(j JSON) ARRAY))");
      run(dgcc, "INSERT INTO t VALUES (1, (0, 'a', ARRAY[ROW(JSON '[1]')]))");
      run(
          dgcc,
          "CREATE PROCEDURE bump(IN step ROW(id INT, n INT)) MODIFIES SQL DATA UPDATE t SET r = ((r).n + (step).n, (r).c, (r).rows) WHERE id = (step).id");
      run(dgcc, "SET MODE PostgreSQL");
      for (int i = 1; i <= 6; i++) {
        run(dgcc, i == 3 ? "CHECKPOINT" : "CALL bump((1, " + i + "))");
      }
    }
    try (Connection reopened = DriverManager.getConnection(url);
        PreparedStatement query = reopened.prepareStatement("SELECT r FROM t");
        ResultSet rows = query.executeQuery()) {
      assertTrue(rows.next());
      assertEquals("ROW (18, a , [ROW ([1])])", rows.getString(1));
      ResultSet fields = (ResultSet) rows.getObject(1);
      assertTrue(fields.next());
      assertEquals(18, fields.getInt("N"));
    }
  }

  @Test
  void travelThroughJdbcAsInH2() throws SQLException {
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:;TIME ZONE=+03:00");
        Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:;TIME ZONE=+03:00")) {
      assertEquals(travel(h2), travel(dgcc));
    }
  }

  private static List<Object> travel(Connection connection) throws SQLException {
    run(
        connection,
        "CREATE TABLE t(a JSON, b JSON, c JSON, d JSON, z TIME(3) WITH TIME ZONE, t TIME, s INTERVAL SECOND(9, 3), m INTERVAL YEAR TO MONTH)");
    try (PreparedStatement insert =
        connection.prepareStatement(
            "INSERT INTO t VALUES (? FORMAT JSON, ? FORMAT JSON, ?, ?, ?, ?, ?, ?)")) {
      insert.setBytes(1, "{\"é\": 1}".getBytes(UTF_8));
      insert.setString(2, "[ 1 ]");
      insert.setString(3, "[ 1 ]");
      insert.setObject(4, "[ 2 ]".getBytes(UTF_8), Types.VARBINARY);
      insert.setObject(5, OffsetTime.parse("01:02:03.456+05:30"), Types.TIME_WITH_TIMEZONE);
      insert.setObject(6, OffsetTime.parse("01:00:00Z"));
      insert.setObject(7, Duration.ofMillis(-1_500));
      insert.setObject(8, Period.of(1, 2, 0));
      insert.executeUpdate();
      insert.setNull(1, Types.OTHER);
      insert.setObject(5, LocalTime.NOON);
      insert.executeUpdate();
    }
    List<Object> seen = new ArrayList<>();
    try (PreparedStatement query = connection.prepareStatement("SELECT * FROM t ORDER BY z");
        ResultSet rows = query.executeQuery()) {
      ResultSetMetaData columns = rows.getMetaData();
      while (rows.next()) {
        for (int i = 1; i <= columns.getColumnCount(); i++) {
          seen.add(
              columns.getColumnType(i)
                  + " "
                  + columns.getColumnTypeName(i)
                  + " "
                  + columns.getPrecision(i)
                  + " "
                  + rows.getString(i));
        }
        seen.addAll(
            List.of(
                new String(rows.getBytes(2), UTF_8),
                new String((byte[]) rows.getObject(3), UTF_8),
                columns.getColumnClassName(1),
                rows.getObject(5),
                rows.getObject(5, LocalTime.class),
                rows.getObject(6, OffsetTime.class),
                rows.getObject(7, Duration.class),
                rows.getObject(8, Period.class)));
      }
    }
    return seen;
  }
}
