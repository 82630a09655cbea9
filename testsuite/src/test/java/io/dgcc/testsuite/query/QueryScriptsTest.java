package io.dgcc.testsuite.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.io.Resources;
import io.dgcc.testsuite.oracle.Outcome;
import io.dgcc.testsuite.oracle.SqlScript;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scripts of queries, each over the same few tables. */
class QueryScriptsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "aggregates.sql",
        "clauses.sql",
        "listings.sql",
        "names.sql",
        "sources.sql",
        "subqueries.sql",
        "windows.sql"
      })
  void agreeWithH2(String script) throws IOException, SQLException {
    try (Database dgcc = Database.dgcc(List.of());
        Database h2 = Database.h2(List.of())) {
      for (String file : List.of("tables.sql", script)) {
        SqlScript.check(
            Resources.getResource(QueryScriptsTest.class, file), dgcc.connection, h2.connection);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a, b FROM t ORDER BY ?, a",
        "SELECT a, b FROM t ORDER BY ? DESC NULLS FIRST, a LIMIT 3",
        "SELECT c, b FROM t ORDER BY ? NULLS LAST, 1, 2",
        "SELECT DISTINCT c, b FROM t ORDER BY ?, 1, 2",
        "SELECT a, b FROM t UNION SELECT 0, 7 ORDER BY ? DESC, 1",
        "SELECT * FROM (SELECT a, b FROM t ORDER BY ?, 1 LIMIT 2) ORDER BY 1"
      })
  void takeAParameterAsAPositionAsH2Does(String sql) throws SQLException {
    List<String> schema =
        List.of(
            "CREATE TABLE t (a INT PRIMARY KEY, b INT, c INT)",
            "INSERT INTO t VALUES (1, 10, 1), (2, NULL, 1), (3, 5, 1), (4, 7, 0)");
    try (Database dgcc = Database.dgcc(schema);
        Database h2 = Database.h2(schema)) {
      for (Object position : List.of(1, 2, -1, -2, 2L, "2", 0, 3, -3, "b")) {
        Object[] arguments = {position};
        assertEquals(
            Outcome.of(h2.connection, sql, arguments).text(),
            Outcome.of(dgcc.connection, sql, arguments).text(),
            "with " + position);
      }
      assertEquals(
          "1; 2; 3; 4",
          Outcome.of(dgcc.connection, "SELECT a FROM t ORDER BY ? DESC, a", new Object[] {null})
              .text());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s.n IN (SELECT p.n + q.n FROM t p JOIN t q ON q.id = p.n)",
        "s.n IN (SELECT p.n + q.n FROM t p JOIN t q ON q.id = p.n WHERE q.id > o.n)",
        "NOT EXISTS (SELECT 1 FROM t p JOIN t q ON q.id = p.n WHERE q.n = s.n AND p.id < s.id)"
      })
  void joinInsideACorrelatedSubqueryAsH2Does(String test) throws SQLException {
    List<String> schema =
        List.of(
            "CREATE TABLE t (id INT PRIMARY KEY, n INT)",
            "INSERT INTO t SELECT x, MOD(x * x, 37) FROM SYSTEM_RANGE(1, 60)");
    String sql =
        "SELECT (SELECT COUNT(*) FROM t s WHERE s.id = o.id AND " + test + ") FROM t o ORDER BY id";
    try (Database dgcc = Database.dgcc(schema);
        Database h2 = Database.h2(schema)) {
      for (int seed = 0; seed < 8; seed++) {
        assertEquals(h2.run(sql).text(), dgcc.run(sql).text());
        dgcc.misinform(seed);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"LOW", "HIGH", "FIRST", "LAST"})
  void takeParametersInEveryClause(String nulls) throws SQLException {
    List<String> schema =
        List.of(
            "CREATE TABLE t (a INT PRIMARY KEY, b INT)",
            "INSERT INTO t VALUES (1, 10), (2, NULL), (3, 5), (4, 5)",
            "SET DEFAULT_NULL_ORDERING " + nulls);
    Map<String, Object> queries =
        Map.of(
            "SELECT b FROM t ORDER BY ?", -1,
            "SELECT b FROM t ORDER BY b FETCH FIRST ? ROWS WITH TIES", 2,
            "SELECT b FROM t ORDER BY b FETCH FIRST ? PERCENT ROWS ONLY", 51,
            "SELECT a FROM t WHERE ROWNUM <= ?", 2,
            "SELECT PERCENTILE_CONT(?) WITHIN GROUP (ORDER BY a) FROM t", new BigDecimal("0.25"),
            "SELECT b FROM TABLE(k INT = ?) JOIN t ON a = k", new Object[] {1L, 3L, null});
    try (Database dgcc = Database.dgcc(schema);
        Database h2 = Database.h2(schema)) {
      queries.forEach(
          (sql, argument) ->
              assertEquals(
                  h2.run(sql, argument).toString(), dgcc.run(sql, argument).toString(), sql));
    }
  }

  @Test
  void anIndexGivesTheFirstRowsWhereverTheNullsGo() throws SQLException {
    List<String> schema =
        List.of(
            "CREATE TABLE t (a INT PRIMARY KEY, b INT)",
            "CREATE INDEX ON t (b)",
            "INSERT INTO t SELECT x, CASE WHEN x > 2 THEN MOD(x * 7, 500) END FROM SYSTEM_RANGE(1, 3000)",
            "SET DEFAULT_NULL_ORDERING HIGH");
    try (Database dgcc = Database.dgcc(schema);
        Database h2 = Database.h2(schema)) {
      for (String rest :
          List.of(
              "ORDER BY b, a LIMIT 9",
              "ORDER BY b DESC, a DESC LIMIT 4",
              "WHERE b > 498 ORDER BY b, a",
              "ORDER BY a DESC LIMIT 1")) {
        String sql = "SELECT a, b FROM t " + rest;
        assertEquals(h2.run(sql).text(), dgcc.run(sql).text());
        assertFalse(dgcc.run("EXPLAIN " + sql).text().contains("sort"), sql);
      }
    }
  }

  @Test
  void aSkipThroughThePrimaryKeyDeclaresThePartThatItSkips() throws SQLException {
    List<String> schema =
        List.of(
            "CREATE TABLE t (a INT, b INT, d INT, PRIMARY KEY (b, d))",
            "CREATE TABLE x (a INT)",
            "INSERT INTO t SELECT x, MOD(x, 2), x / 2 FROM SYSTEM_RANGE(1, 2000)");
    try (Database dgcc = Database.guarded(schema)) {
      assertTrue(dgcc.run("EXPLAIN SELECT a FROM t WHERE d = 2").text().contains("each value"));
      assertEquals("count 2", dgcc.run("INSERT INTO x SELECT a FROM t WHERE d = 2").text());
    }
  }

  @Test
  void notInIsUnknownForArraysThatHoldNulls() throws SQLException {
    List<String> schema =
        List.of(
            "CREATE TABLE t (id INT PRIMARY KEY, a INT ARRAY NOT NULL)",
            "INSERT INTO t VALUES (1, ARRAY[1, NULL]), (2, ARRAY[1, 2]), (3, ARRAY[3, 2])");
    try (Database dgcc = Database.dgcc(schema)) {
      assertEquals(
          "3", dgcc.run("SELECT id FROM t WHERE a NOT IN (SELECT a FROM t WHERE id = 1)").text());
    }
  }

  @Test
  void labelColumnsAsH2Does() throws SQLException {
    List<String> schema = List.of("CREATE TABLE t (a INT, b INT, \"c c\" VARCHAR)");
    String sql =
        """
        SELECT t.a, b AS z, "c c", a + 1, -a, a * (b + 1), t.a + t.b, 'x', NULL, 1.50, TRUE, COUNT(*),
          SUM(DISTINCT b), UPPER("c c"), CAST(a AS VARCHAR), a IS NULL, a BETWEEN 1 AND 2, a IN (1, 2),
          CASE WHEN a = 1 THEN 2 ELSE 3 END, COALESCE(b, 0), a % 2, RANK() OVER (PARTITION BY b ORDER BY a DESC)
        FROM t GROUP BY a, b, "c c"
        """;
    try (Database dgcc = Database.dgcc(schema);
        Database h2 = Database.h2(schema)) {
      assertEquals(labels(h2, sql), labels(dgcc, sql));
    }
  }

  private static List<String> labels(Database database, String sql) throws SQLException {
    try (PreparedStatement statement = database.connection.prepareStatement(sql)) {
      ResultSetMetaData columns = statement.getMetaData();
      List<String> labels = new ArrayList<>();
      for (int i = 1; i <= columns.getColumnCount(); i++) {
        labels.add(
            columns.getColumnLabel(i)
                + " from "
                + columns.getTableName(i)
                + "."
                + columns.getColumnName(i));
      }
      return labels;
    }
  }
}
