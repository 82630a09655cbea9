package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.query.Filter;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.set.UnionAll;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.scope.Scope;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A way to make rows that has been costed. Nothing is allocated or declared until it is built. */
public final class JoinPlan {
  /** What each run costs, in the units of {@link UnitCost}. */
  final double cost;

  /** What all the runs cost together besides: the hash tables that they share. */
  final double setup;

  /** How many rows a run gives. */
  final double rows;

  private final boolean single;
  private final boolean ordered;
  private final Function<Scope, Operator> builder;

  JoinPlan(
      double cost,
      double setup,
      double rows,
      boolean single,
      boolean ordered,
      Function<Scope, Operator> builder) {
    this.cost = cost;
    this.setup = setup;
    this.rows = single ? Math.min(rows, 1) : rows;
    this.single = single;
    this.ordered = single || ordered;
    this.builder = builder;
  }

  /** An operator that gives about so many rows, at little cost. */
  public static JoinPlan of(Operator operator, double rows) {
    return new JoinPlan(rows * UnitCost.ROW, 0, rows, false, false, scope -> operator);
  }

  /** An operator over all the rows of some inputs, of which it gives about so many. */
  public static JoinPlan over(
      List<JoinPlan> inputs, double rows, Function<List<Operator>, Operator> operator) {
    double cost = 0;
    for (JoinPlan input : inputs) {
      cost += input.setup + input.cost + input.rows * UnitCost.ROW;
    }
    return new JoinPlan(
        cost,
        0,
        rows,
        false,
        false,
        scope -> operator.apply(inputs.stream().map(input -> input.build(scope)).toList()));
  }

  /** The rows of each input in turn. */
  public static JoinPlan union(List<JoinPlan> inputs) {
    return over(inputs, inputs.stream().mapToDouble(JoinPlan::rows).sum(), UnionAll::new);
  }

  public double rows() {
    return rows;
  }

  /** Whether there cannot be more than one row. */
  public boolean single() {
    return single;
  }

  /** Whether the rows come in the order that was demanded. */
  public boolean ordered() {
    return ordered;
  }

  public Operator build(Scope scope) {
    return scope.shown(builder.apply(scope), rows);
  }

  /** This plan, built now and never again. */
  public JoinPlan built(Scope scope) {
    Operator operator = build(scope);
    return new JoinPlan(cost, setup, rows, single, ordered, unused -> operator);
  }

  /** This plan, whose rows are known to come in the demanded order. */
  JoinPlan inOrder() {
    return new JoinPlan(cost, setup, rows, single, true, builder);
  }

  /** This plan with other figures. */
  JoinPlan costed(double each, double once, double giving) {
    return new JoinPlan(each, once, giving, single, ordered, builder);
  }

  /** This plan with its rows filtered, which leaves a share of them. */
  JoinPlan where(List<Conjunct> conjuncts, double share) {
    return conjuncts.isEmpty()
        ? this
        : then(input -> new Filter(input, requireNonNull(Conjunct.all(conjuncts))), rows * share);
  }

  /** This plan under an operator that passes its rows on. */
  public JoinPlan then(UnaryOperator<Operator> operator) {
    return then(operator, rows);
  }

  /** This plan under an operator that passes on about so many of its rows. */
  public JoinPlan then(UnaryOperator<Operator> operator, double giving) {
    return new JoinPlan(
        cost, setup, giving, single, ordered, scope -> operator.apply(build(scope)));
  }

  /** The same, for an operator that keeps its input's rows in memory. */
  public JoinPlan thenKept(UnaryOperator<Operator> operator, double giving) {
    return then(operator, giving).costed(cost + rows * UnitCost.KEPT_ROW, setup, giving);
  }

  /** The same, for an operator that stops its input after so many rows. */
  public JoinPlan limited(UnaryOperator<Operator> operator, double wanted) {
    double giving = Math.min(rows, wanted);
    double paid = ordered ? new Demand(List.of(), List.of(), wanted).part(cost, rows) : cost;
    return then(operator, giving).costed(paid, setup, giving);
  }

  double total(double runs) {
    return setup + runs * cost;
  }
}
