package io.dgcc.planner.query.condition;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.compare.Between;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.compare.InList;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.function.logic.And;
import io.dgcc.engine.function.logic.IsNull;
import io.dgcc.engine.function.logic.Not;
import io.dgcc.engine.function.logic.Or;
import io.dgcc.engine.query.CounterValue;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.answer.Subquery;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Questions about expressions that planning asks. */
public final class Exprs {
  private Exprs() {}

  /** The conjunction of these conditions, or null if there are none. */
  public static @Nullable Expr all(List<Expr> conditions) {
    return conditions.size() <= 1
        ? Iterables.getFirst(conditions, null)
        : Functions.call("AND", conditions);
  }

  /** Whether the expression or any below it passes the test. */
  public static boolean anyNode(Expr root, Predicate<Expr> test) {
    if (test.test(root)) {
      return true;
    }
    for (Expr operand : root.operands()) {
      if (anyNode(operand, test)) {
        return true;
      }
    }
    return false;
  }

  public static void visit(Expr root, Consumer<Expr> visitor) {
    visitor.accept(root);
    root.operands().forEach(operand -> visit(operand, visitor));
  }

  /** Whether the expression has more than so many nodes, counting one that is shared each time. */
  public static boolean exceeds(Expr root, int nodes) {
    int[] left = {nodes};
    return anyNode(root, node -> --left[0] < 0);
  }

  /** Whether evaluating it twice on one row may give two values. */
  public static boolean isVolatile(Expr root) {
    return anyNode(
        root,
        node ->
            node.dependency() == Expr.Dependency.RANDOM
                || node instanceof CounterValue
                || node.hasEffect()
                || (node instanceof Subquery subquery && subquery.isVolatile()));
  }

  /** Whether it is a column or a temporary. */
  public static boolean isField(Expr value) {
    return value instanceof ColumnRead || value instanceof Temporary;
  }

  public static Expr uncoerced(Expr value) {
    return value instanceof Coercion coercion ? coercion.operand() : value;
  }

  public static boolean acceptsNull(Comparison test) {
    return test.operator() == Comparison.Operator.DISTINCT
        || test.operator() == Comparison.Operator.NOT_DISTINCT;
  }

  /** Whether its value is known when a call is bound. */
  public static boolean isKnownEarly(Expr root) {
    return !anyNode(root, node -> node.dependency() != Expr.Dependency.NONE);
  }

  /** Whether it only compares values that are at hand, and so cannot fail. */
  public static boolean isHarmless(Expr root) {
    return !anyNode(root, node -> !cannotFail(node));
  }

  /** Whether one node, apart from its operands, may fail on some row. */
  public static boolean mayFail(Expr node) {
    if (node instanceof Coercion widened) {
      return !(widened.operand().type().kind().isInteger() && node.type().kind().isDecimal());
    }
    return !(cannotFail(node)
        || node instanceof ColumnRead
        || node instanceof InList
        || node instanceof Between);
  }

  private static boolean cannotFail(Expr node) {
    return node instanceof Constant
        || node instanceof Variable
        || node instanceof Temporary
        || node instanceof Comparison
        || node instanceof IsNull
        || node instanceof Not
        || node instanceof And
        || node instanceof Or;
  }

  /** New places in the frame, one after another, for values of these types. */
  public static ImmutableList<Expr> temporaries(List<DataType> types, int place) {
    ImmutableList.Builder<Expr> values = ImmutableList.builder();
    for (int i = 0; i < types.size(); i++) {
      values.add(new Temporary(types.get(i), place + i));
    }
    return values.build();
  }

  public static List<DataType> types(List<Expr> values) {
    return Lists.transform(values, Expr::type);
  }
}
