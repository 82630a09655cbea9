package io.dgcc.parser;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Collects a CASE. One whose WHEN holds the right side of a predicate, or whose operand is a row,
 * is written as a searched CASE, which repeats the operand.
 */
final class CaseBuilder {
  /**
   * The functions that give the same value each time, and that one would look for in an operand.
   */
  private static final Set<String> STABLE =
      Set.of(
          "CAST",
          "ABS",
          "MOD",
          "SIGN",
          "LENGTH",
          "CHAR_LENGTH",
          "LOWER",
          "UPPER",
          "TRIM",
          "COALESCE",
          "EXTRACT",
          "COUNT",
          "SUM",
          "MIN",
          "MAX",
          "AVG");

  private record When(SqlNode node, boolean isTest) {}

  private final @Nullable SqlNode operand;
  private final List<List<When>> whens = new ArrayList<>();
  private final List<SqlNode> thens = new ArrayList<>();
  private List<When> open = new ArrayList<>();
  private boolean repeats;

  CaseBuilder(@Nullable SqlNode operand) {
    this.operand = operand;
    repeats = operand != null && operand.getKind() == SqlKind.ROW;
  }

  void value(SqlNode value) {
    open.add(new When(value, false));
  }

  /** A predicate on the operand. */
  void test(SqlNode predicate) {
    open.add(new When(predicate, true));
    repeats = true;
  }

  void then(SqlNode result) {
    whens.add(open);
    thens.add(result);
    open = new ArrayList<>();
  }

  SqlNode build(SqlParserPos pos, SqlNode otherwise) {
    if (repeats && !isRepeatable(operand)) {
      throw TokenCursor.unsupported(
          "A CASE that tests a query, a CASE or this function with predicates or as a row", pos);
    }
    List<SqlNode> conditions = whens.stream().map(this::condition).toList();
    return new SqlCase(
        pos, repeats ? null : operand, Nodes.list(conditions), Nodes.list(thens), otherwise);
  }

  private SqlNode condition(List<When> alternatives) {
    List<SqlNode> nodes =
        alternatives.stream()
            .map(
                when ->
                    repeats && !when.isTest()
                        ? Nodes.call(Operators.EQUALS, requireNonNull(operand), when.node())
                        : when.node())
            .toList();
    return repeats || nodes.size() == 1 ? Nodes.balanced(Operators.OR, nodes) : Nodes.list(nodes);
  }

  private static boolean isRepeatable(@Nullable SqlNode root) {
    List<@Nullable SqlNode> left = new ArrayList<>();
    left.add(root);
    while (!left.isEmpty()) {
      SqlNode node = left.remove(left.size() - 1);
      if (node instanceof SqlNodeList list) {
        left.addAll(list);
      } else if (node instanceof SqlCall call) {
        if (call instanceof SqlCase
            || call.isA(SqlKind.QUERY)
            || (call.getOperator() instanceof SqlFunction function
                && !STABLE.contains(function.getName()))) {
          return false;
        }
        left.addAll(call.getOperandList());
      }
    }
    return true;
  }
}
