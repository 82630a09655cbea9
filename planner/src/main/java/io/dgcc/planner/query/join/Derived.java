package io.dgcc.planner.query.join;

import io.dgcc.planner.query.condition.FrameSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The rows of a query or a table function. */
final class Derived implements Item {
  private static final int MOST_COSTINGS = 8;

  final Restrictable rows;

  /** About how many there are, whatever the data; one only if there cannot be more. */
  final double guess;

  /** Whether reading them again gives the same rows. */
  final boolean repeatable;

  private final FrameSet fills;

  /** Queries inside one another would else be planned exponentially often. */
  private final Map<Set<List<Object>>, JoinPlan> costings = new HashMap<>();

  Derived(Restrictable rows, FrameSet fills, double guess, boolean repeatable) {
    this.rows = rows;
    this.fills = fills;
    this.guess = guess;
    this.repeatable = repeatable;
  }

  @Override
  public FrameSet fills() {
    return fills;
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
