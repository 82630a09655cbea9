package io.dgcc.planner.query.bind;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.Temporary;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.join.Decorrelation;
import io.dgcc.planner.query.join.Reruns;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a subquery reads of the query around it. Each is copied to a place of its own.
 */
final class Correlation {
  private final Planning planning;
  final Names around;
  private final boolean nested;
  private final boolean lastResort;
  private final Map<Term, Temporary> copies = new LinkedHashMap<>();

  Correlation(Planning planning, Names around) {
    this(planning, around, false);
  }

  /** Makes one in which, if it is the last resort, outer columns and variables hide these names. */
  Correlation(Planning planning, Names around, boolean lastResort) {
    this.lastResort = lastResort;
    this.planning = planning;
    this.around = around;
    this.nested = planning.insideQuery();
  }

  @Nullable NamedColumn find(SqlIdentifier name) {
    if (lastResort) {
      NamedColumn outer = Names.none(around.surroundings()).column(name);
      if (outer != null
          || (!around.surroundings().inView() && planning.scope.variable(name) != null)) {
        return outer;
      }
    }
    NamedColumn found = around.column(name);
    if (found == null) {
      return null;
    }
    Temporary copy =
        copies.computeIfAbsent(
            found.term().get(),
            term -> new Temporary(term.toExpr().type(), planning.scope.allocateValues(1)));
    return new NamedColumn(found.description(), () -> planning.terms.known(copy, copy));
  }

  /** What changes between runs, as far as the subquery is bound; null if nothing does. */
  @Nullable Reruns reruns() {
    return copies.isEmpty() || !nested
        ? null
        : new Reruns(FrameSet.readBy(List.copyOf(copies.values())), planning::newCache);
  }

  Decorrelation undone() {
    return new Decorrelation(originals());
  }

  /** Each copy, with the value that it is a copy of. */
  Map<Temporary, Expr> originals() {
    Map<Temporary, Expr> originals = new LinkedHashMap<>();
    copies.forEach((term, copy) -> originals.put(copy, term.toExpr()));
    return originals;
  }

  List<Term> outerTerms() {
    return List.copyOf(copies.keySet());
  }

  ImmutableList<Integer> places() {
    return copies.values().stream().map(Temporary::place).collect(toImmutableList());
  }
}
