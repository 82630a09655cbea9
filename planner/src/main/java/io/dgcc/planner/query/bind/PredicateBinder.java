package io.dgcc.planner.query.bind;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.parser.ast.QuantifiedDistinct;
import io.dgcc.planner.query.algebra.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlBetweenOperator;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;

/** Binds comparisons, BETWEEN, IN and IS NULL, whose operands may be rows or queries. */
final class PredicateBinder {
  private final ExpressionBinder expressions;
  private final SqlCall call;

  PredicateBinder(ExpressionBinder expressions, SqlCall call) {
    this.expressions = expressions;
    this.call = call;
  }

  Term bind() {
    SqlOperator operator = call.getOperator();
    if (call instanceof QuantifiedDistinct distinct) {
      return distinct(distinct);
    } else if (operator instanceof SqlQuantifyOperator quantifier) {
      return quantified(
          quantifier.comparisonKind.sql, call.getKind() == SqlKind.ALL, call.operand(1));
    } else if (operator instanceof SqlBetweenOperator between) {
      Term within =
          ofRows(
              between.flag == SqlBetweenOperator.Flag.SYMMETRIC ? "BETWEEN SYMMETRIC" : "BETWEEN",
              call.getOperandList());
      return between.isNegated() ? not(within) : within;
    } else if (call.getKind() == SqlKind.IN || call.getKind() == SqlKind.NOT_IN) {
      Term member = in();
      return call.getKind() == SqlKind.IN ? member : not(member);
    }
    return ofRows(operator.getName(), call.getOperandList());
  }

  private Term not(Term condition) {
    return expressions.call("NOT", List.of(condition), call);
  }

  private Term in() {
    if (!(call.operand(1) instanceof SqlNodeList items)) {
      SubqueryBinder query = new SubqueryBinder(expressions, call.operand(1));
      return query.in(fields(call.operand(0), query.degree()), isNeverNull(call.operand(0)));
    }
    List<SqlNode> operands = Lists.newArrayList(call.<SqlNode>operand(0));
    operands.addAll(items);
    return ofRows("IN", operands);
  }

  private boolean isNeverNull(SqlNode value) {
    if (value.getKind() == SqlKind.ROW) {
      return Syntax.operands(value).stream().allMatch(this::isNeverNull);
    }
    NamedColumn column =
        value instanceof SqlIdentifier name ? expressions.names.ownColumn(name) : null;
    return column != null && !column.description().nullable();
  }

  private Term distinct(QuantifiedDistinct test) {
    String comparison = test.getOperator().getName();
    if (expressions.planning.isV1()) {
      expressions.meanings().note(test, () -> "an aggregate");
      return ofRows(comparison, test.getOperandList());
    }
    return Syntax.isQuery(test.compared())
        ? quantified(comparison, test.all(), test.compared())
        : FunctionBinder.overArray(
            expressions, test, comparison + (test.all() ? " ALL" : " ANY"), test.compared());
  }

  private Term quantified(String comparison, boolean all, SqlNode rows) {
    SqlNode left = call.operand(0);
    SubqueryBinder query = new SubqueryBinder(expressions, rows);
    Term any = query.any(fields(left, query.degree()), all ? opposite(comparison) : comparison);
    return all ? not(any) : any;
  }

  private static String opposite(String comparison) {
    return switch (comparison) {
      case "=" -> "<>";
      case "<>" -> "=";
      case "<" -> ">=";
      case "<=" -> ">";
      case ">" -> "<=";
      case "IS DISTINCT FROM" -> "IS NOT DISTINCT FROM";
      case "IS NOT DISTINCT FROM" -> "IS DISTINCT FROM";
      default -> "<";
    };
  }

  private Term ofRows(String name, List<SqlNode> operands) {
    SqlNode row = Iterables.find(operands, operand -> operand.getKind() == SqlKind.ROW, null);
    if (row == null
        || (Syntax.operands(row).size() > 1
            && !operands.stream().allMatch(PredicateBinder::isWrittenAsRow))) {
      return expressions.typedOperator(name, operands, call);
    }
    int degree = Syntax.operands(row).size();
    if (degree == 0) {
      return ofEmptyRow(name, row);
    }
    List<Term> fields = new ArrayList<>();
    for (SqlNode operand : operands) {
      fields.addAll(fields(operand, degree));
    }
    return expressions.scalar(
        List.of(name, degree),
        fields,
        call,
        values ->
            ExpressionBinder.checkSize(RowComparisons.of(name, Lists.partition(values, degree))));
  }

  private static boolean isWrittenAsRow(SqlNode operand) {
    return operand.getKind() == SqlKind.ROW
        || Syntax.isQuery(operand)
        || SqlUtil.isNullLiteral(operand, false);
  }

  private Term ofEmptyRow(String name, SqlNode row) {
    if (call.operandCount() > 1) {
      throw Syntax.unsupported(row, "Comparing an empty row");
    }
    return expressions.planning.terms.known(List.of(name, 0), LiteralBinder.constant(true));
  }

  private List<Term> fields(SqlNode operand, int degree) {
    if (Syntax.isQuery(operand)) {
      return new SubqueryBinder(expressions, operand).fields(degree);
    } else if (SqlUtil.isNullLiteral(operand, false)) {
      return Collections.nCopies(degree, expressions.bind(operand));
    }
    // An ordering comparison of rows nests two levels for each field.
    expressions.planning.enterExpression(operand, 2 * degree);
    List<Term> fields =
        expressions.bindAll(
            operand.getKind() == SqlKind.ROW ? Syntax.operands(operand) : List.of(operand));
    expressions.planning.leaveExpression(2 * degree);
    if (fields.size() != degree) {
      throw Syntax.at(operand, RowComparisons.unequalDegrees(fields.size(), degree));
    }
    return fields;
  }
}
