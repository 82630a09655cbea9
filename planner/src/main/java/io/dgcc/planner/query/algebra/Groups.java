package io.dgcc.planner.query.algebra;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.group.SameValue;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.join.Aggregation;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The keys and aggregates of a grouped block. A column that is in neither gets an aggregate too.
 */
final class Groups {
  private final Set<Term> keys;
  private final Map<Term, Aggregation> calls = new LinkedHashMap<>();
  private final Set<Term> visited = new HashSet<>();

  Groups(List<Term> keys) {
    this.keys = new LinkedHashSet<>(keys);
  }

  /** Finds what a value of each group is computed from. */
  void collect(Term term) {
    if (!visited.add(term) || isKey(term)) {
      return;
    } else if (term instanceof Term.Aggregated call) {
      calls.put(term, call.apply(call.builder, Term.toExprs(call.operands, Map.of())));
    } else if (term instanceof Term.Field field) {
      calls.put(
          term, new Aggregation(new SameValue(field.value, field.name), "", List.of(field.value)));
    } else {
      term.operands.forEach(this::collect);
    }
  }

  private boolean isKey(Term term) {
    return term.hasColumn() && keys.contains(term);
  }

  /** One row for each group of the rows. It notes where that has each key and aggregate. */
  JoinGroup of(JoinGroup rows, Scope scope, Map<Term, Expr> given) {
    List<Expr> keyValues = Term.toExprs(keys, Map.of());
    List<Aggregation> aggregations = List.copyOf(calls.values());
    List<DataType> types = new ArrayList<>(Exprs.types(keyValues));
    aggregations.forEach(call -> types.add(call.function().type()));
    int place = scope.allocateValues(types.size());
    List<Expr> results = Exprs.temporaries(types, place);
    Iterator<Expr> next = results.iterator();
    for (Term key : keys) {
      Expr result = next.next();
      if (isKey(key)) {
        given.put(key, result);
      }
    }
    calls.keySet().forEach(term -> given.put(term, next.next()));
    return JoinGroup.deferred(
        conditions ->
            Aggregation.plan(
                scope,
                rows.restrictedBy(conditions, keyValues, place),
                keyValues,
                aggregations,
                place),
        results,
        keys.isEmpty() ? 1 : JoinGroup.MANY_ROWS);
  }
}
