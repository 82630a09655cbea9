package io.dgcc.planner.query.join;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.compare.Between;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.compare.InList;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.condition.Restrictions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that are planned only once it is known which of them the query around will keep. */
public interface Restrictable {
  /** Plans the rows. It may leave out any that fail one of the conditions. */
  JoinPlan plan(List<Condition> conditions);

  /**
   * A test of one value of a row against values that stay the same while the rows are read.
   *
   * @param place where the row's value is in the frame
   * @param operator its name for {@link Functions#call}
   */
  record Condition(int place, String operator, List<Expr> operands) {
    /** Those of the conjuncts that have this form, with operands that read nothing unknown. */
    static List<Condition> among(List<Conjunct> conjuncts, FrameSet unknown) {
      List<Condition> found = new ArrayList<>();
      for (Conjunct conjunct : conjuncts) {
        Expr test = conjunct.condition;
        List<Expr> operands = test.operands();
        if (conjunct.isVolatile) {
          continue;
        }
        if (test instanceof Comparison comparison) {
          add(comparison.operator().symbol(), operands, unknown, found);
          add(comparison.operator().mirrored().symbol(), Lists.reverse(operands), unknown, found);
        } else if (test instanceof InList || test instanceof Between) {
          add(test instanceof InList ? "IN" : "BETWEEN", operands, unknown, found);
        }
      }
      return found;
    }

    private static void add(
        String operator, List<Expr> operands, FrameSet unknown, List<Condition> found) {
      List<Expr> others = operands.subList(1, operands.size());
      if (operands.get(0) instanceof Temporary value && !FrameSet.readBy(others).meets(unknown)) {
        found.add(new Condition(value.place(), operator, others));
      }
    }

    /** The same test of the value that is copied to its place, if that is a bare column. */
    @Nullable Expr before(List<Expr> copied, int firstPlace) {
      if (place < firstPlace || place >= firstPlace + copied.size()) {
        return null;
      }
      Expr source = copied.get(place - firstPlace);
      if (source instanceof Coercion widened
          && Restrictions.sameOrder(widened.operand().type(), source.type())) {
        source = widened.operand();
      }
      return source instanceof ColumnRead || source instanceof Temporary
          ? Functions.call(
              operator, ImmutableList.<Expr>builder().add(source).addAll(operands).build())
          : null;
    }
  }
}
