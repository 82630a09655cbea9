package io.dgcc.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.parser.ParseFailure.Kind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParseLimitsTest {
  private static final int FAR = 100_000;

  /** Each form is a prefix, what opens a level, the core, and what closes a level. */
  static List<String> nestings() {
    return List.of(
        "SELECT |(|1|)",
        "SELECT |NOT |a|",
        "SELECT |- |a|",
        "SELECT |+ |a|",
        "SELECT |f(|1|)",
        "SELECT |ARRAY[|1|]",
        "SELECT |CASE WHEN a THEN |1| END",
        "SELECT |POSITION(|'a'| IN b)",
        "SELECT |INTERVAL (|1|) DAY",
        "SELECT |a[|1|]",
        "SELECT |(SELECT |1|)",
        "|(|SELECT 1|)",
        "SELECT * FROM |(|t|)",
        "SELECT * FROM |(SELECT * FROM |t|)",
        "SELECT * FROM |a JOIN |b| ON c",
        "|WITH a AS (|SELECT 1|) TABLE a",
        "SELECT |a IN (|1|)",
        "SELECT |f() OVER (ORDER BY |1|)",
        "CREATE PROCEDURE p() |BEGIN |RETURN|; END",
        "CREATE PROCEDURE p() |IF a THEN |RETURN|; END IF",
        "SELECT ||a| + 1",
        "SELECT ||a|::INT",
        "SELECT ||a| IS NULL",
        "SELECT ||a::INT| ARRAY",
        "SELECT ||1| EXCEPT SELECT 1",
        "SELECT * FROM ||t|, t",
        "DELETE FROM t LIMIT ||1| + 1");
  }

  private static String nested(String form, int depth) {
    String[] parts = form.split("\\|", -1);
    return parts[0] + parts[1].repeat(depth) + parts[2] + parts[3].repeat(depth);
  }

  @ParameterizedTest
  @MethodSource("nestings")
  void deepNestingIsRefusedByANamedLimit(String form) {
    assertEquals(0, Parser.parse(nested(form, 60)).parameterCount());
    ParseFailure failure = assertThrows(ParseFailure.class, () -> Parser.parse(nested(form, FAR)));
    assertEquals(Kind.TOO_COMPLEX, failure.kind());
    assertTrue(failure.getMessage().contains("more than"), failure.getMessage());
  }

  @Test
  void theLimitsAreExact() {
    assertLimit("SELECT |(|1|)", ParseLimits.NESTING - 1);
    assertLimit("|(|SELECT 1|)", ParseLimits.QUERY_NESTING - 1);
    assertLimit("CALL ||a| + 1", ParseLimits.TREE_DEPTH);
  }

  private static void assertLimit(String form, int deepest) {
    Parser.parse(nested(form, deepest));
    assertEquals(Kind.TOO_COMPLEX, refusal(nested(form, deepest + 1)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a| OR a = ?|",
        "SELECT a| AND ?|",
        "SELECT a IN (0|, ?|)",
        "SELECT 0| UNION ALL SELECT ?|",
        "INSERT INTO t VALUES (0, 'a')|, (?, 'b')|",
        "VALUES 0|, ?|",
        "SELECT CASE| WHEN a THEN ?| END",
        "SELECT 0|, ?|"
      })
  void longListsAreNotDeep(String form) {
    String[] parts = form.split("\\|", -1);
    assertEquals(FAR, Parser.parse(parts[0] + parts[1].repeat(FAR) + parts[2]).parameterCount());
  }

  @Test
  void largeTextIsRefused() {
    assertEquals(Kind.TOO_LARGE, refusal(" ".repeat(ParseLimits.STATEMENT_LENGTH + 1)));
    assertEquals(Kind.TOO_LARGE, refusal("SELECT ''" + " ''".repeat(ParseLimits.STATEMENT_TOKENS)));
    assertEquals(Kind.TOO_LARGE, refusal("SELECT ?" + ",?".repeat(ParseLimits.PARAMETERS)));
    assertEquals(Kind.TOO_LARGE, refusal("SELECT 0x" + "f".repeat(ParseLimits.RADIX_DIGITS + 1)));
  }

  private static Kind refusal(String sql) {
    return assertThrows(ParseFailure.class, () -> Parser.parse(sql)).kind();
  }
}
