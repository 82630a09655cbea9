package io.dgcc.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.dgcc.parser.LiteralExtractor.Literal;
import io.dgcc.parser.LiteralExtractor.Shape;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiteralExtractorTest {
  /** The literals in braces are the ones to be replaced. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO t (a) VALUES ({1}, {'it''s ?'}, {-2.50}, NULL), ({3}, f(4), 5 + 6, DATE '2024-01-01', 'a' 'b', X'00', 1e3)",
        "insert into t select 1, 'a' union values (2)",
        "INSERT INTO t VALUES ((SELECT 1 FROM u WHERE a = 2), ARRAY[3, 4, 5], {6});",
        "UPDATE t SET a = {1}, b = b - {2}, c = c * 3, d = 4 * d, e = {-5} WHERE k = {'x'}",
        "SELECT 1, a = 2 FROM t JOIN u ON b = 3 WHERE (c < {4} OR d <> {'e'}) AND f BETWEEN {5} AND {6} GROUP BY a = 2 ORDER BY 1 LIMIT 7",
        "SELECT sum(a) FILTER (WHERE b = 1), (SELECT 1 WHERE c = 2) FROM t WHERE 1 = 0 AND a = {1} UNION SELECT a = 2 FROM t",
        "DELETE FROM t WHERE a IN (1, 2) AND b LIKE 'x%' AND c = '1'::INT AND d = INTERVAL '1' DAY AND e = 1 DAY AND f >= {0}",
        "DELETE FROM t WHERE a IN (SELECT b = 1 FROM u GROUP BY b = 1) AND c = {2} -- d = 3",
        "SELECT a FROM t WHERE b={1} FOR UPDATE",
        "SELECT a FROM t WHERE b = ? AND c = 1",
        "CREATE VIEW v AS SELECT a FROM t WHERE b = 1"
      })
  void replacesOnlyWhereAParameterMeansTheSame(String marked) {
    String sql = marked.replaceAll("[{}]", "");
    String expected = marked.replaceAll("\\{.*?}", "?");
    Shape shape = LiteralExtractor.extract(sql);
    assertEquals(expected.equals(sql) ? null : expected, shape == null ? null : shape.sql());
    assertSameTree(sql);
  }

  @Test
  void aLongListOfRowsWithNullsInItHasNoShape() {
    String rows = "INSERT INTO t VALUES " + "(1, 'a'), ".repeat(100);
    assertEquals(202, LiteralExtractor.extract(rows + "(2, 'b')").literals().size());
    assertNull(LiteralExtractor.extract(rows + "(2, NULL)"));
  }

  @Test
  void aShapeWithItsLiteralsIsTheStatement() throws IOException {
    ParserTest.validStatements().forEach(LiteralExtractorTest::assertSameTree);
  }

  static void assertSameTree(String sql) {
    Shape shape = LiteralExtractor.extract(sql);
    if (shape != null) {
      Parsed parsed = Parser.parse(shape.sql());
      assertEquals(shape.literals().size(), parsed.parameterCount(), sql);
      String filled =
          Pattern.compile("\\?(\\d+)")
              .matcher(Trees.show(parsed.statement()))
              .replaceAll(
                  match -> {
                    Literal literal = shape.literals().get(Integer.parseInt(match.group(1)));
                    return Matcher.quoteReplacement(
                        literal.number() ? literal.text() : "'" + literal.text() + "'");
                  });
      assertEquals(Trees.of(sql), filled, sql);
    }
  }
}
