package io.dgcc.parser;

import io.dgcc.parser.ast.QuantifiedDistinct;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.parser.ast.TypeLiteral;
import io.dgcc.parser.ast.TypeName;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Builds the node shapes that {@link io.dgcc.parser.ast} describes. */
final class Nodes {
  private Nodes() {}

  static SqlCall call(SqlOperator operator, SqlNode... operands) {
    return operator.createCall(operands[0].getParserPosition(), operands);
  }

  static SqlCall function(
      SqlIdentifier name,
      @Nullable SqlLiteral quantifier,
      List<SqlNode> operands,
      SqlParserPos pos) {
    SqlOperator operator =
        new SqlUnresolvedFunction(
            name, null, null, null, null, SqlFunctionCategory.USER_DEFINED_FUNCTION);
    return new SqlBasicCall(operator, operands, pos, quantifier);
  }

  /** A call of a function that special syntax stands for. */
  static SqlCall function(String name, SqlParserPos pos, List<SqlNode> operands) {
    return function(new SqlIdentifier(name, pos), null, operands, pos.plusAll(operands));
  }

  static SqlNode cast(SqlNode value, TypeName type) {
    return function(
        "CAST", value.getParserPosition(), List.of(value, new TypeLiteral(type, type.pos())));
  }

  static SqlNodeList list(List<SqlNode> nodes) {
    return new SqlNodeList(nodes, SqlParserPos.sum(nodes));
  }

  /**
   * A tree of an associative operator that keeps the operands' order and is as shallow as can be.
   */
  static SqlNode balanced(SqlOperator operator, List<SqlNode> operands) {
    if (operands.size() == 1) {
      return operands.get(0);
    }
    int half = (operands.size() + 1) / 2;
    return call(
        operator,
        balanced(operator, operands.subList(0, half)),
        balanced(operator, operands.subList(half, operands.size())));
  }

  static boolean isStar(SqlNode node) {
    return node instanceof SqlIdentifier name && name.isStar();
  }

  static SqlNode as(SqlNode node, @Nullable SqlIdentifier alias, @Nullable SqlNodeList columns) {
    if (alias == null) {
      return node;
    }
    List<SqlNode> operands = new ArrayList<>(List.of(node, alias));
    if (columns != null) {
      operands.addAll(columns);
    }
    return Operators.AS.createCall(node.getParserPosition(), operands);
  }

  static SqlNode selectAll(SqlNode table, SqlParserPos pos) {
    return new SqlSelect(
        pos,
        null,
        list(List.of(SqlIdentifier.star(pos))),
        table,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }

  static SqlOperator comparison(SqlKind kind) {
    return switch (kind) {
      case EQUALS -> Operators.EQUALS;
      case NOT_EQUALS -> Operators.NOT_EQUALS;
      case LESS_THAN -> Operators.LESS_THAN;
      case LESS_THAN_OR_EQUAL -> Operators.LESS_THAN_OR_EQUAL;
      case GREATER_THAN -> Operators.GREATER_THAN;
      case GREATER_THAN_OR_EQUAL -> Operators.GREATER_THAN_OR_EQUAL;
      default -> throw new IllegalArgumentException(kind.name());
    };
  }

  /** A comparison with ANY or ALL of a query's rows or an array's elements. */
  static SqlNode quantified(SqlNode left, SqlKind kind, boolean all, SqlNode right) {
    if (right.isA(SqlKind.QUERY)) {
      return call(
          all ? SqlStdOperatorTable.all(kind) : SqlStdOperatorTable.some(kind), left, right);
    }
    return overArray(left, kind, all, right);
  }

  /** {@code IS [NOT] DISTINCT FROM}, whose right side may start with a quantifier's word. */
  static SqlNode distinct(SqlNode left, boolean not, SqlNode right, boolean quantified) {
    SqlOperator comparison =
        not ? SqlStdOperatorTable.IS_NOT_DISTINCT_FROM : SqlStdOperatorTable.IS_DISTINCT_FROM;
    return quantified && right instanceof SqlCall call && isQuantifier(call)
        ? new QuantifiedDistinct(comparison, left, call)
        : call(comparison, left, right);
  }

  private static boolean isQuantifier(SqlCall call) {
    String name = call.getOperator().getNameAsId().toString();
    return (name.equals("ALL") || CallReader.isAny(name))
        && call.operandCount() == 1
        && call.getFunctionQuantifier() == null;
  }

  /** {@code [NOT] IN}, where HSQLDB's {@code (UNNEST(array))} stands for the array's elements. */
  static SqlNode in(SqlNode left, boolean not, SqlNode right) {
    if (right instanceof SqlNodeList list
        && list.size() == 1
        && list.get(0) instanceof SqlCall only
        && only.getOperator().getName().equals("UNNEST")
        && only.operandCount() == 1) {
      return overArray(left, not ? SqlKind.NOT_EQUALS : SqlKind.EQUALS, not, only.operand(0));
    }
    return call(not ? SqlStdOperatorTable.NOT_IN : SqlStdOperatorTable.IN, left, right);
  }

  private static SqlNode overArray(SqlNode left, SqlKind kind, boolean all, SqlNode array) {
    SqlParserPos pos = left.getParserPosition();
    return function(
        all ? "ALL_OF" : "ANY_OF",
        pos,
        List.of(left, TextLiteral.string(comparison(kind).getName(), pos), array));
  }

  /** Refuses a tree so deep that a recursive walk of it could run out of stack. */
  static void checkDepth(SqlNode node, int depth) {
    if (node instanceof SqlNodeList list) {
      for (SqlNode item : list) {
        checkDepth(item, depth);
      }
    } else if (node instanceof SqlCall call) {
      if (depth == ParseLimits.TREE_DEPTH) {
        SqlParserPos pos = node.getParserPosition();
        throw new ParseFailure(
            ParseFailure.Kind.TOO_COMPLEX,
            "Operators are more than " + ParseLimits.TREE_DEPTH + " levels deep",
            pos.getLineNum(),
            pos.getColumnNum());
      }
      for (SqlNode operand : call.getOperandList()) {
        if (operand != null) {
          checkDepth(operand, depth + 1);
        }
      }
    }
  }
}
