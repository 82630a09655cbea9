package io.dgcc.planner.query.bind;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.apply.Folding;
import io.dgcc.engine.function.array.RowOperators;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.logic.IsNull;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.util.Util;

/** Writes a predicate on rows as predicates on their fields, in forms that indexes can use. */
final class RowComparisons {
  private RowComparisons() {}

  /** Whether a predicate compares values of ROW types. */
  static boolean isOfRowValues(String name, List<Expr> operands) {
    return operands.stream().anyMatch(operand -> operand.type().kind() == TypeKind.ROW)
        && (Comparison.Operator.spelled(name) != null
            || name.equals("IN")
            || name.startsWith("BETWEEN"));
  }

  static Expr ofValues(String name, List<Expr> operands) {
    int degree =
        operands.stream().mapToInt(operand -> operand.type().fields().size()).max().orElseThrow();
    if (degree == 0) {
      throw DbException.unsupported("Comparing an empty row");
    }
    Expr fieldwise = of(name, operands.stream().map(operand -> fields(operand, degree)).toList());
    if (!name.contains("DISTINCT")) {
      return fieldwise;
    }
    // A null is distinct from a row of nulls.
    Expr nulls =
        Functions.call(
            name, new IsNull(operands.get(0), false), new IsNull(operands.get(1), false));
    return Functions.call(name.contains("NOT") ? "AND" : "OR", nulls, fieldwise);
  }

  /** A value as a row of so many fields. One that is no row has one field. */
  static List<Expr> fields(Expr value, int degree) {
    TypeKind kind = value.type().kind();
    List<Expr> fields =
        kind == TypeKind.ROW
            ? RowOperators.fields(value)
            : Collections.nCopies(kind == TypeKind.NULL ? degree : 1, value);
    if (fields.size() != degree) {
      throw unequalDegrees(fields.size(), degree);
    }
    return fields;
  }

  static DbException unequalDegrees(int one, int other) {
    return SqlState.TYPES_NOT_COMPARABLE.error(
        "Rows of " + one + " and of " + other + " values cannot be compared");
  }

  private static Expr pair(String operator, Expr left, Expr right) {
    List<Expr> sides = List.of(left, right);
    return isOfRowValues(operator, sides)
        ? ExpressionBinder.checkSize(ofValues(operator, sides))
        : Functions.call(operator, sides);
  }

  static Expr of(String name, List<List<Expr>> rows) {
    List<Expr> first = rows.get(0);
    return switch (name) {
      case "IS NULL", "IS NOT NULL" ->
          Functions.call(
              "AND",
              Lists.transform(
                  first, field -> Folding.of(new IsNull(field, name.equals("IS NOT NULL")))));
      case "IN" ->
          Functions.call(
              "OR",
              Lists.transform(rows.subList(1, rows.size()), row -> compareFields("=", first, row)));
      case "BETWEEN" -> between(first, rows.get(1), rows.get(2));
      case "BETWEEN SYMMETRIC" ->
          Functions.call(
              "OR",
              between(first, rows.get(1), rows.get(2)),
              between(first, rows.get(2), rows.get(1)));
      default -> compareFields(name, first, rows.get(1));
    };
  }

  private static Expr between(List<Expr> row, List<Expr> low, List<Expr> high) {
    return Functions.call("AND", compareFields(">=", row, low), compareFields("<=", row, high));
  }

  /**
   * For the rows of a query, whose own nulls decide how it is planned. So no field may be a row.
   */
  static Expr compare(String operator, List<Expr> left, List<Expr> right) {
    if (Stream.concat(left.stream(), right.stream())
        .anyMatch(field -> field.type().kind() == TypeKind.ROW)) {
      throw DbException.unsupported("Comparing row values with those of a query");
    }
    return compareFields(operator, left, right);
  }

  private static Expr compareFields(String operator, List<Expr> left, List<Expr> right) {
    List<Expr> pairs = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      pairs.add(pair(operator, left.get(i), right.get(i)));
    }
    if (operator.equals("=") || operator.equals("IS NOT DISTINCT FROM")) {
      return Functions.call("AND", pairs);
    } else if (operator.equals("<>") || operator.equals("IS DISTINCT FROM")) {
      return Functions.call("OR", pairs);
    }
    String strict = operator.substring(0, 1);
    Expr rest = Util.last(pairs);
    for (int i = left.size() - 2; i >= 0; i--) {
      Expr decided = pair(strict, left.get(i), right.get(i));
      rest =
          Functions.call(
              "AND",
              pair(strict + "=", left.get(i), right.get(i)),
              Functions.call("OR", decided, rest));
    }
    return rest;
  }
}
