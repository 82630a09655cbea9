package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.query.Filter;
import io.dgcc.engine.query.Operator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A way to make rows that has been costed. Nothing is allocated or declared until it is built. */
public final class JoinPlan {
  final double cost;
  final double rows;
  private final boolean single;
  private final boolean ordered;
  private final Supplier<Operator> builder;

  JoinPlan(double cost, double rows, boolean single, boolean ordered, Supplier<Operator> builder) {
    this.cost = cost;
    this.rows = single ? 1 : Math.max(rows, 2);
    this.single = single;
    this.ordered = single || ordered;
    this.builder = builder;
  }

  /** Whether there cannot be more than one row. */
  public boolean single() {
    return single;
  }

  /** Whether the rows come in the order that was demanded. */
  public boolean ordered() {
    return ordered;
  }

  public Operator build() {
    return builder.get();
  }

  /** This plan with its rows filtered. */
  JoinPlan where(List<Conjunct> conjuncts) {
    if (conjuncts.isEmpty()) {
      return this;
    }
    return new JoinPlan(
        cost,
        rows * Conjunct.selectivity(conjuncts),
        single,
        ordered,
        () -> new Filter(build(), requireNonNull(Conjunct.all(conjuncts))));
  }

  /** This plan under an operator that leaves its rows as they are. */
  JoinPlan then(UnaryOperator<Operator> wrapper) {
    return new JoinPlan(cost, rows, single, ordered, () -> wrapper.apply(build()));
  }
}
