package io.dgcc.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlPrefixOperator;
import org.junit.jupiter.api.Test;

/**
 * Random expressions without parentheses must mean to H2 what their trees, fully parenthesised,
 * mean.
 */
class PrecedenceTest {
  private static final List<String> OPERANDS =
      List.of("0", "1", "2", "7", "-3", "NULL", "- 5", "-(4)", "+ - 1");
  private static final List<String> ARITHMETIC = List.of("+", "-", "*", "/", "%", "||");
  private static final List<String> COMPARISONS =
      List.of("=", "<>", "!=", "<", ">=", "IS DISTINCT FROM");
  private static final List<String> SUFFIXES =
      List.of("", "", " IS NULL", " IS NOT TRUE", " = FALSE", " IS UNKNOWN IS FALSE");

  private final Random random = new Random(1);

  @Test
  void operatorsBindAsInH2() throws SQLException {
    int compared = 0;
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      for (int round = 0; round < 2_000; round++) {
        String sql = round % 2 == 0 ? value() : condition();
        String expected = evaluate(h2, sql);
        if (expected != null) {
          assertEquals(expected, evaluate(h2, parenthesized(Parser.parseExpression(sql))), sql);
          compared++;
        }
      }
    }
    assertTrue(compared > 1_000, compared + " compared");
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String value() {
    return pick(OPERANDS) + (random.nextInt(5) < 2 ? "" : " " + pick(ARITHMETIC) + " " + value());
  }

  private String condition() {
    String test =
        "NOT ".repeat(random.nextInt(3))
            + value()
            + " "
            + (random.nextInt(4) == 0 ? "NOT BETWEEN " + value() + " AND" : pick(COMPARISONS))
            + " "
            + value()
            + pick(SUFFIXES);
    return random.nextBoolean() ? test : test + pick(List.of(" AND ", " OR ")) + condition();
  }

  private static String parenthesized(SqlNode node) {
    if (!(node instanceof SqlCall call)) {
      return "(" + Trees.show(node) + ")";
    }
    List<String> operands =
        call.getOperandList().stream().map(PrecedenceTest::parenthesized).toList();
    String name = " " + call.getOperator().getName() + " ";
    if (operands.size() == 1) {
      return "("
          + (call.getOperator() instanceof SqlPrefixOperator
              ? name + operands.get(0)
              : operands.get(0) + name)
          + ")";
    }
    return "("
        + operands.get(0)
        + name
        + String.join(" AND ", operands.subList(1, operands.size()))
        + ")";
  }

  /** The value as text, or null for an error other than of syntax. */
  private static String evaluate(Connection h2, String expression) throws SQLException {
    try (PreparedStatement statement = h2.prepareStatement("VALUES ROW(" + expression + ")");
        ResultSet rows = statement.executeQuery()) {
      rows.next();
      return String.valueOf(rows.getObject(1));
    } catch (SQLException e) {
      if (e.getSQLState().startsWith("42")) {
        throw e;
      }
      return null;
    }
  }
}
