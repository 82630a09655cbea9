package io.dgcc.planner.query.algebra;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.window.Window;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.Reruns;
import io.dgcc.planner.scope.Scope;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One SELECT whose names are bound, without DISTINCT, ORDER BY and LIMIT.
 *
 * @param tests the subqueries of WHERE that have become semi- and anti-joins
 * @param numbering null if nothing reads ROWNUM
 * @param groupBy null if the rows are not grouped
 */
public record Block(
    From from,
    @Nullable Term where,
    List<JoinGroup> tests,
    @Nullable Numbering numbering,
    @Nullable List<Term> groupBy,
    @Nullable Term having,
    List<Term> values) {
  /**
   * A block's rows, with the order of their joins still open.
   *
   * @param windows the window functions that the values read, which are not yet computed
   */
  public record Converted(JoinGroup rows, List<Expr> values, List<Window.Call> windows) {}

  public Converted convert(Scope scope, @Nullable Reruns reruns) {
    JoinGroup rows = filter(join(from, scope), numbering == null ? where : null, Map.of());
    for (JoinGroup test : tests) {
      rows = rows.cross(test);
    }
    if (numbering != null) {
      rows = numbering.of(rows, where == null ? null : Casts.condition(where.toExpr()), scope);
    }
    Map<Term, Expr> given = new HashMap<>();
    if (groupBy != null) {
      Groups groups = new Groups(groupBy);
      values.forEach(groups::collect);
      if (having != null) {
        groups.collect(having);
      }
      rows = filter(groups.of(rows.rerun(reruns), scope, given), having, given);
    }
    Map<Term, Window.Call> windows = new LinkedHashMap<>();
    Set<Term> visited = new HashSet<>();
    values.forEach(value -> findWindows(value, given, visited, windows));
    windows.forEach((term, call) -> given.put(term, call.value()));
    return new Converted(
        rows.rerun(reruns), Term.toExprs(values, given), List.copyOf(windows.values()));
  }

  private static JoinGroup join(From from, Scope scope) {
    if (!(from instanceof From.Join join)) {
      return ((From.Source) from).rows;
    }
    JoinGroup left = join(join.left(), scope);
    JoinGroup right = join(join.right(), scope);
    if (join.on() == null) {
      return left.cross(right);
    }
    Expr on = Casts.condition(join.on().toExpr());
    return switch (join.type()) {
      case LEFT -> left.leftJoin(right, on, scope);
      case RIGHT -> right.leftJoin(left, on, scope);
      case FULL -> left.fullJoin(right, on, scope);
      default -> left.cross(right).where(on);
    };
  }

  private static JoinGroup filter(JoinGroup rows, @Nullable Term condition, Map<Term, Expr> given) {
    return condition == null ? rows : rows.where(Casts.condition(condition.toExpr(given)));
  }

  private static void findWindows(
      Term term, Map<Term, Expr> given, Set<Term> visited, Map<Term, Window.Call> windows) {
    if (!term.hasWindow() || !visited.add(term)) {
      return;
    } else if (term instanceof Term.Windowed call) {
      windows.put(call, call.apply(call.builder, Term.toExprs(call.operands, given)));
      return;
    }
    term.operands.forEach(operand -> findWindows(operand, given, visited, windows));
  }
}
