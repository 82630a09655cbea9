package io.dgcc.planner.query.algebra;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.planner.query.join.Aggregation;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.Reruns;
import io.dgcc.planner.scope.Scope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Converts a block that filters one source, and then projects or totals it. Such a block has only
 * one algebra, and Calcite's validator and converter take most of a second to load.
 */
final class SingleSource {
  private final List<Term.Aggregated> aggregates = new ArrayList<>();
  private final Set<Term> visited = new HashSet<>();

  private SingleSource() {}

  /** The converted block, or null if it has a join, groups or a window. */
  static Block.@Nullable Converted convert(Block block, Scope scope, @Nullable Reruns reruns) {
    Term where = block.where();
    List<Term> groupBy = block.groupBy();
    SingleSource totals = new SingleSource();
    if (!(block.from() instanceof From.Source source)
        || block.having() != null
        || (where != null && where.hasWindow())
        || block.values().stream().anyMatch(Term::hasWindow)
        || (groupBy != null && !(groupBy.isEmpty() && totals.collect(block.values())))) {
      return null;
    }
    JoinGroup rows =
        where == null ? source.rows : source.rows.where(Casts.condition(where.toExpr()));
    Map<Term, Expr> given = new HashMap<>();
    if (groupBy != null) {
      List<Aggregation> calls = new ArrayList<>();
      for (Term.Aggregated term : totals.aggregates) {
        calls.add(term.apply(term.builder, exprs(term.operands, Map.of())));
      }
      Rel total = Rel.grouped(rows, List.of(), calls, scope, reruns);
      for (int i = 0; i < calls.size(); i++) {
        given.put(totals.aggregates.get(i), total.fields().get(i));
      }
      rows = total.rows();
    }
    List<Expr> values = exprs(block.values(), given);
    return new Block.Converted(rows.rerun(reruns), values, List.of());
  }

  /** Finds the aggregates of these terms. False if they name a column outside any aggregate. */
  private boolean collect(List<Term> terms) {
    for (Term term : terms) {
      if (!visited.add(term)) {
        continue;
      }
      if (term instanceof Term.Aggregated aggregated) {
        aggregates.add(aggregated);
      } else if (term instanceof Term.Field || !collect(term.operands)) {
        return false;
      }
    }
    return true;
  }

  private static List<Expr> exprs(List<Term> terms, Map<Term, Expr> given) {
    List<Expr> values = new ArrayList<>(terms.size());
    for (Term term : terms) {
      values.add(term.toExpr(given));
    }
    return List.copyOf(values);
  }
}
