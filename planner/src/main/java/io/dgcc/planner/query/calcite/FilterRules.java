package io.dgcc.planner.query.calcite;

import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.rules.FilterJoinRule;
import org.apache.calcite.rel.rules.JoinPushTransitivePredicatesRule;

/**
 * Calcite's rules for conditions. They push each as far down as it holds, make an outer join inner
 * if its nulls are rejected, and carry bounds across equalities. No source changes its place.
 */
public final class FilterRules {
  private static final RelOptRule INTO_JOIN =
      FilterJoinRule.FilterIntoJoinRule.FilterIntoJoinRuleConfig.DEFAULT.toRule();
  private static final RelOptRule OUT_OF_JOIN =
      FilterJoinRule.JoinConditionPushRule.JoinConditionPushRuleConfig.DEFAULT.toRule();
  private static final RelOptRule TRANSITIVE =
      JoinPushTransitivePredicatesRule.Config.DEFAULT.toRule();

  private FilterRules() {}

  /** Bounds are carried across only once all of them have reached their own sources. */
  public static RelNode apply(RelNode root) {
    return push(push(root, false), true);
  }

  private static RelNode push(RelNode node, boolean infers) {
    RelNode rel = merged(node);
    if (rel instanceof LogicalFilter filter && filter.getInput() instanceof Join join) {
      rel = after(rel, Algebra.fire(INTO_JOIN, filter, join));
    }
    return rel instanceof LogicalFilter rest
        ? withInputs(rest, List.of(pushBelow(rest.getInput(), infers)))
        : pushBelow(rel, infers);
  }

  private static RelNode pushBelow(RelNode node, boolean infers) {
    if (!(node instanceof Join)) {
      return node;
    }
    RelNode join = after(node, Algebra.fire(infers ? TRANSITIVE : OUT_OF_JOIN, node));
    return withInputs(
        join, List.of(push(join.getInput(0), infers), push(join.getInput(1), infers)));
  }

  private static RelNode merged(RelNode rel) {
    return rel instanceof LogicalFilter upper && upper.getInput() instanceof LogicalFilter lower
        ? merged(
            Algebra.filter(lower.getInput(), List.of(lower.getCondition(), upper.getCondition())))
        : rel;
  }

  private static RelNode after(RelNode rel, List<RelNode> offered) {
    return offered.isEmpty() ? rel : offered.get(0);
  }

  private static RelNode withInputs(RelNode rel, List<RelNode> inputs) {
    return inputs.equals(rel.getInputs()) ? rel : rel.copy(rel.getTraitSet(), inputs);
  }
}
