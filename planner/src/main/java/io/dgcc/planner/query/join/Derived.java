package io.dgcc.planner.query.join;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Store;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.join.NestedLoop;
import io.dgcc.planner.query.condition.FrameSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** The rows of a query or a table function. */
final class Derived implements Item {
  private static final int MOST_COSTINGS = 8;

  final Restrictable rows;

  /** About how many there are, whatever the data; one only if there cannot be more. */
  final double guess;

  /** Whether reading them again gives the same rows. */
  final boolean repeatable;

  private final FrameSet fills;
  private final FrameSet needs;

  /** Queries inside one another would else be planned exponentially often. */
  private final Map<Set<List<Object>>, JoinPlan> costings = new HashMap<>();

  Derived(Restrictable rows, FrameSet fills, double guess, boolean repeatable) {
    this(rows, fills, FrameSet.NONE, guess, repeatable);
  }

  private Derived(
      Restrictable rows, FrameSet fills, FrameSet needs, double guess, boolean repeatable) {
    this.needs = needs;
    this.rows = rows;
    this.fills = fills;
    this.guess = guess;
    this.repeatable = repeatable;
  }

  @Override
  public FrameSet fills() {
    return fills;
  }

  /** What a lateral query reads of the sources beside it. */
  @Override
  public FrameSet needs() {
    return needs;
  }

  Derived readOnce() {
    return new Derived(rows, fills, needs, guess, false);
  }

  /** These rows, before each run of which some values are copied to where they read them. */
  Derived lateral(Map<Temporary, Expr> copies) {
    UnaryOperator<Operator> copying =
        inner -> {
          Operator start = NestedLoop.of(List.of());
          for (Map.Entry<Temporary, Expr> copy : copies.entrySet()) {
            start = new Store(start, List.of(copy.getValue()), copy.getKey().place());
          }
          return NestedLoop.of(List.of(start, inner));
        };
    return new Derived(
        conditions -> rows.plan(conditions).then(copying),
        fills,
        FrameSet.readBy(List.copyOf(copies.values())),
        guess,
        repeatable);
  }

  /** The rows, less any that are left out for failing these conditions. */
  JoinPlan plan(List<Restrictable.Condition> conditions) {
    JoinPlan costed = costing(conditions);
    return new JoinPlan(
        costed.total(1),
        0,
        costed.rows,
        guess == 1,
        false,
        scope -> rows.plan(conditions).build(scope));
  }

  /** A plan under conditions of the same form. */
  private JoinPlan costing(List<Restrictable.Condition> conditions) {
    Set<List<Object>> form = new HashSet<>();
    conditions.forEach(condition -> form.add(List.of(condition.place(), condition.operator())));
    JoinPlan known = costings.get(form);
    if (known == null) {
      known =
          form.isEmpty() || costings.size() < MOST_COSTINGS
              ? rows.plan(conditions)
              : costing(List.of());
      costings.put(form, known);
    }
    return known;
  }
}
