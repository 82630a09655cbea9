package io.dgcc.planner.query.bind;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.util.Util;

/** Writes a predicate on rows as predicates on their fields, in forms that indexes can use. */
final class RowComparisons {
  private RowComparisons() {}

  static Expr of(String name, List<List<Expr>> rows) {
    List<Expr> first = rows.get(0);
    return switch (name) {
      case "IS NULL", "IS NOT NULL" ->
          Functions.call("AND", Lists.transform(first, field -> Functions.call(name, field)));
      case "IN" ->
          Functions.call(
              "OR", Lists.transform(rows.subList(1, rows.size()), row -> compare("=", first, row)));
      case "BETWEEN" -> between(first, rows.get(1), rows.get(2));
      case "BETWEEN SYMMETRIC" ->
          Functions.call(
              "OR",
              between(first, rows.get(1), rows.get(2)),
              between(first, rows.get(2), rows.get(1)));
      default -> compare(name, first, rows.get(1));
    };
  }

  private static Expr between(List<Expr> row, List<Expr> low, List<Expr> high) {
    return Functions.call("AND", compare(">=", row, low), compare("<=", row, high));
  }

  static Expr compare(String operator, List<Expr> left, List<Expr> right) {
    List<Expr> pairs = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      pairs.add(Functions.call(operator, left.get(i), right.get(i)));
    }
    if (operator.equals("=") || operator.equals("IS NOT DISTINCT FROM")) {
      return Functions.call("AND", pairs);
    } else if (operator.equals("<>") || operator.equals("IS DISTINCT FROM")) {
      return Functions.call("OR", pairs);
    }
    String strict = operator.substring(0, 1);
    Expr rest = Util.last(pairs);
    for (int i = left.size() - 2; i >= 0; i--) {
      Expr decided = Functions.call(strict, left.get(i), right.get(i));
      rest =
          Functions.call(
              "AND",
              Functions.call(strict + "=", left.get(i), right.get(i)),
              Functions.call("OR", decided, rest));
    }
    return rest;
  }
}
