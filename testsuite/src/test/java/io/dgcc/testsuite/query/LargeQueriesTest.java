package io.dgcc.testsuite.query;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.storage.error.Limits;
import io.dgcc.testsuite.oracle.Outcome;
import java.sql.SQLException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Long and deep queries are answered up to their limits and refused beyond them. */
class LargeQueriesTest {
  private static final List<String> SCHEMA =
      List.of("CREATE TABLE t (a INT PRIMARY KEY, b INT)", "INSERT INTO t VALUES (1, 2), (2, 1)");
  private static final String TOO_COMPLEX = "error 54001";

  private static String repeat(int count, IntFunction<String> part, String separator) {
    return IntStream.rangeClosed(1, count).mapToObj(part).collect(Collectors.joining(separator));
  }

  private static String joins(int count, String kind) {
    return "SELECT COUNT(*) FROM t t0 "
        + repeat(count, i -> "%s t t%d ON t%d.a = t%d.b".formatted(kind, i, i, i - 1), " ");
  }

  private static String chain(int count, IntFunction<String> body) {
    return "WITH w0 AS (SELECT a FROM t), "
        + repeat(count, i -> "w" + i + " AS (" + body.apply(i - 1) + ")", ", ")
        + " SELECT MIN(a) FROM w"
        + count;
  }

  static Stream<Arguments> queries() {
    return Stream.of(
        Arguments.of("joins", joins(Limits.JOINS, "JOIN"), "2"),
        Arguments.of("left joins", joins(Limits.JOINS, "LEFT JOIN"), "2"),
        Arguments.of("right joins", joins(Limits.JOINS, "RIGHT JOIN"), "2"),
        Arguments.of("full joins", joins(60, "FULL JOIN"), "2"),
        Arguments.of("too many joins", joins(Limits.JOINS + 1, "JOIN"), TOO_COMPLEX),
        Arguments.of(
            "a long list",
            "SELECT a FROM t WHERE a IN (" + repeat(70_000, i -> "" + (i + 1), ",") + ")",
            "2"),
        Arguments.of(
            "many alternatives",
            "SELECT a FROM t WHERE " + repeat(5_000, i -> "a = " + (i + 1), " OR "),
            "2"),
        Arguments.of(
            "many conditions",
            "SELECT a FROM t WHERE " + repeat(5_000, i -> "a > " + (2 - i), " AND "),
            "2"),
        Arguments.of(
            "a long sum",
            "SELECT " + repeat(450, i -> "a", " + ") + " FROM t WHERE a = 1 GROUP BY a",
            "450"),
        Arguments.of(
            "nested calls",
            "SELECT " + "ABS(".repeat(100) + "a" + ")".repeat(100) + " FROM t WHERE a = 1",
            "1"),
        Arguments.of(
            "a long union",
            "SELECT COUNT(*) FROM (" + repeat(1_000, i -> "SELECT " + i, " UNION ") + ")",
            "1000"),
        Arguments.of(
            "a long difference",
            "SELECT a FROM t EXCEPT " + repeat(200, i -> "SELECT " + (i + 1), " EXCEPT "),
            "1"),
        Arguments.of(
            "nested subqueries",
            "SELECT " + "(SELECT ".repeat(60) + "a" + ")".repeat(60) + " FROM t WHERE a = 2",
            "2"),
        Arguments.of(
            "a doubling value", chain(25, i -> "SELECT a + a AS a FROM w" + i), "" + (1 << 25)),
        Arguments.of(
            "a doubling plan",
            chain(14, i -> "SELECT a FROM w" + i + " UNION SELECT a FROM w" + i),
            TOO_COMPLEX),
        Arguments.of(
            "a deep chain", chain(Limits.QUERY_DEPTH, i -> "SELECT a FROM w" + i), TOO_COMPLEX),
        Arguments.of(
            "deep sums in a chain",
            chain(9, i -> "SELECT (SELECT MIN(a) FROM w" + i + ")" + " + 1".repeat(400) + " a"),
            TOO_COMPLEX),
        Arguments.of(
            "doubling rows",
            "SELECT " + "((".repeat(40) + "a = 1" + ", 1) < (TRUE, 2))".repeat(40) + " FROM t",
            TOO_COMPLEX));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("queries")
  void areAnsweredOrRefused(String name, String sql, String outcome) throws SQLException {
    try (Database database = Database.dgcc(SCHEMA)) {
      Outcome found = database.run(sql);
      assertEquals(outcome, found.text(), name + ": " + found);
    }
  }
}
