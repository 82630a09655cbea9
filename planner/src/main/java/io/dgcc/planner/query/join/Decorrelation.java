package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Temporary;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.condition.Restrictions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a correlated subquery's rows into rows that can be joined to those of the query around. */
public final class Decorrelation {
  private final Map<Integer, Expr> originals = new HashMap<>();
  private final FrameSet copies;

  /** Takes the temporaries that the subquery reads, with the values that they are copies of. */
  public Decorrelation(Map<Temporary, Expr> copied) {
    copied.forEach((copy, original) -> originals.put(copy.place(), original));
    this.copies = FrameSet.readBy(List.copyOf(copied.keySet()));
  }

  /**
   * The rows under conditions that read the originals. It is null unless only comparisons read the
   * copies, since no other expression can be made again.
   */
  public @Nullable JoinGroup of(JoinGroup rows, List<Expr> values) {
    if (originals.isEmpty()) {
      return rows;
    } else if (!rows.hasOnlyTables()
        || FrameSet.readBy(values).meets(copies)
        || rows.items.stream().anyMatch(item -> item.needs().meets(copies))) {
      return null;
    }
    List<Conjunct> conjuncts = new ArrayList<>();
    for (Conjunct conjunct : rows.conjuncts) {
      if (conjunct.reads.meets(copies)) {
        Expr direct = conjunct.condition instanceof Comparison test ? direct(test) : null;
        if (direct == null) {
          return null;
        }
        conjuncts.add(new Conjunct(direct));
      } else {
        conjuncts.add(conjunct);
      }
    }
    return new JoinGroup(rows.items, conjuncts, rows.fills());
  }

  private @Nullable Expr direct(Comparison test) {
    Expr left = side(test.left());
    Expr right = side(test.right());
    return left != null
            && right != null
            && Functions.call(test.operator().symbol(), left, right) instanceof Comparison again
            && Restrictions.sameOrder(again.comparedAs(), test.comparedAs())
        ? again
        : null;
  }

  private @Nullable Expr side(Expr side) {
    if (!FrameSet.readBy(side).meets(copies)) {
      return side;
    }
    return Exprs.uncoerced(side) instanceof Temporary copy
        ? Casts.coerce(requireNonNull(originals.get(copy.place())), side.type())
        : null;
  }
}
