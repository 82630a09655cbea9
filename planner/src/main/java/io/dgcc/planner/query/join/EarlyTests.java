package io.dgcc.planner.query.join;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.logic.Or;
import io.dgcc.engine.function.text.Like;
import io.dgcc.engine.query.join.EarlyTest;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.condition.Restrictions;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps the order of joins, which depends on the data, from deciding whether a query fails. A
 * condition on one source that may fail, such as a cast, is tested there leniently, and again last.
 */
final class EarlyTests {
  private EarlyTests() {}

  static JoinGroup in(JoinGroup group) {
    List<Item> items = new ArrayList<>();
    for (Item item : group.items) {
      items.add(
          item instanceof Item.Nested nested
              ? new Item.Nested(nested.kind, in(nested.group))
              : item);
    }
    List<Conjunct> conjuncts = new ArrayList<>();
    List<Conjunct> last = new ArrayList<>();
    for (Conjunct conjunct : group.conjuncts) {
      if (conjunct.isVolatile) {
        last.add(conjunct);
      } else if (isFilter(conjunct, group) && mayFailOnRow(conjunct.condition)) {
        EarlyTest test = new EarlyTest(conjunct.condition);
        conjuncts.add(new Conjunct(test));
        last.add(Conjunct.retest(test));
      } else {
        conjuncts.add(conjunct);
      }
    }
    conjuncts.addAll(last);
    return new JoinGroup(items, conjuncts, group.fills());
  }

  /** Whether it reads one source's row and no other data, and is no key of an index. */
  private static boolean isFilter(Conjunct conjunct, JoinGroup group) {
    return group.items.stream().anyMatch(item -> conjunct.reads.minus(item.fills()).isEmpty())
        && conjunct.restrictions.stream().allMatch(next -> next.reads().meets(conjunct.reads))
        && !isUnionOfKeys(conjunct.condition)
        && !Exprs.anyNode(
            conjunct.condition,
            node -> !Exprs.isField(node) && node.dependency() != Expr.Dependency.NONE);
  }

  private static boolean isUnionOfKeys(Expr condition) {
    return condition instanceof Or
        && condition.operands().stream().noneMatch(branch -> Restrictions.of(branch).isEmpty());
  }

  private static boolean mayFailOnRow(Expr condition) {
    return Exprs.anyNode(
        condition, node -> Exprs.mayFail(node) && !(node instanceof Like) && !node.isInvariant());
  }
}
