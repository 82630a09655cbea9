package io.dgcc.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.parser.ast.Ddl;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Litmus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each script holds statements, one a line, and after each the tree or the refusal that it gives.
 */
class ParserTest {
  private static final String ARROW = "  => ";

  record Example(String sql, String expected) {}

  static List<Example> examples() throws IOException {
    List<Example> examples = new ArrayList<>();
    for (String script : List.of("expressions.txt", "queries.txt", "schema.txt", "routines.txt")) {
      try (InputStream stream = ParserTest.class.getResourceAsStream(script)) {
        List<String> lines =
            new String(stream.readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
        for (int i = 0; i < lines.size(); i += 2) {
          examples.add(new Example(lines.get(i), lines.get(i + 1).substring(ARROW.length())));
        }
      }
    }
    return examples;
  }

  /** The statements that parse, without a closing semicolon. */
  static List<String> validStatements() throws IOException {
    return examples().stream()
        .filter(example -> !example.expected().matches("[A-Z_]+: .*"))
        .map(example -> example.sql().replaceFirst(";$", ""))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("examples")
  void givesTheExpectedTree(Example example) {
    assertEquals(example.expected(), Trees.of(example.sql()), example.sql());
  }

  @Test
  void countsLinesWithEveryLineEnd() {
    ParseFailure failure =
        assertThrows(ParseFailure.class, () -> Parser.parse("\uFEFFSELECT\r\n'a\nb',\r/*\n*/ 1 2"));
    assertEquals(List.of(5, 6), List.of(failure.line(), failure.column()));
  }

  @Test
  void aNodeSpansItsText() {
    SqlParserPos pos = Parser.parseExpression(" f(a,\n  bc)").getParserPosition();
    assertEquals(new SqlParserPos(1, 2, 2, 5), pos);
  }

  @Test
  void aMessageStaysOneShortLine() {
    String message =
        assertThrows(
                ParseFailure.class, () -> Parser.parse("SELECT 1 '" + "x\n".repeat(10_000) + "'"))
            .getMessage();
    assertTrue(message.length() < 120 && !message.contains("\n"), message);
  }

  @Test
  void aRoutineKeepsItsText() {
    String text = "CREATE PROCEDURE p()\nBEGIN -- why\n  SET a = 1;\nEND";
    assertEquals(
        text,
        ((Ddl.CreateRoutine) Parser.parse("/* before */ " + text + "; -- after").statement())
            .text());
  }

  @Test
  void literalsAreEqualOnlyIfTheirTextAndTypeAre() {
    List<String> literals =
        List.of(
            "1.0",
            "1.00",
            "2.0",
            "'1.0'",
            "X'10'",
            "X'11'",
            "DATE '1'",
            "TIME '1'",
            "1::INT",
            "1::BIGINT");
    for (String left : literals) {
      for (String right : literals) {
        assertEquals(
            left.equals(right),
            Parser.parseExpression(left).equalsDeep(Parser.parseExpression(right), Litmus.IGNORE),
            left + " and " + right);
      }
    }
  }

  @Test
  void damagedTextGivesATreeOrAParseFailure() throws IOException {
    List<List<String>> statements = new ArrayList<>();
    for (Example example : examples()) {
      List<String> tokens = new ArrayList<>();
      SqlScanner scanner = new SqlScanner(example.sql());
      while (scanner.advance()) {
        tokens.add(scanner.text());
      }
      statements.add(tokens);
    }
    Random random = new Random(Long.getLong("seed", 1));
    int rounds = Integer.getInteger("rounds", 40_000);
    int refused = 0;
    for (int round = 0; round < rounds; round++) {
      String sql = damage(statements, random);
      try {
        ScriptSplitter.split(sql);
        LiteralExtractor.extract(sql);
        Parser.parse(sql);
      } catch (ParseFailure e) {
        refused++;
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(sql, e);
      }
    }
    assertTrue(refused > rounds / 2 && refused < rounds, refused + " refused");
  }

  private static String damage(List<List<String>> statements, Random random) {
    List<String> tokens = new ArrayList<>(statements.get(random.nextInt(statements.size())));
    List<String> other = statements.get(random.nextInt(statements.size()));
    int at = random.nextInt(tokens.size());
    int from = random.nextInt(other.size());
    List<String> graft = other.subList(from, Math.min(other.size(), from + random.nextInt(4)));
    tokens.subList(at, Math.min(tokens.size(), at + random.nextInt(4))).clear();
    tokens.addAll(at, graft);
    String sql = String.join(random.nextInt(20) == 0 ? "" : " ", tokens);
    return random.nextInt(10) == 0 ? sql.substring(0, random.nextInt(sql.length() + 1)) : sql;
  }
}
