package io.dgcc.planner.chop;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.key.Access;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What it takes to evaluate an expression. */
public final class Needs {
  private Needs() {}

  /** The variables that an expression reads, or null if it needs data or random numbers too. */
  public static @Nullable BitSet of(Expr expression) {
    BitSet places = new BitSet();
    Deque<Expr> unvisited = new ArrayDeque<>(List.of(expression));
    while (!unvisited.isEmpty()) {
      Expr next = unvisited.pop();
      if (next.dependency() != Expr.Dependency.NONE) {
        return null;
      }
      if (next instanceof Variable variable) {
        places.set(variable.place());
      }
      next.operands().forEach(unvisited::push);
    }
    return places;
  }

  static boolean areMet(Expr expression, BitSet known) {
    BitSet places = of(expression);
    return places != null && without(places, known).isEmpty();
  }

  /** The access, with its prefix stopped before the first part that needs more than is known. */
  static Access narrowest(Access access, BitSet known) {
    int parts = 0;
    while (parts < access.prefix().size() && areMet(access.prefix().get(parts).value(), known)) {
      parts++;
    }
    return access.widened(parts);
  }

  static BitSet without(BitSet set, BitSet removed) {
    BitSet rest = (BitSet) set.clone();
    rest.andNot(removed);
    return rest;
  }
}
