package io.dgcc.planner.query.condition;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.logic.And;
import io.dgcc.engine.function.logic.Or;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds what an OR across tables says of each by itself, and what all its branches have in common.
 */
public final class Disjunctions {
  private Disjunctions() {}

  /** The condition, after any that follow from it and may be tested sooner. */
  public static List<Conjunct> expand(Conjunct conjunct, List<FrameSet> sources) {
    List<FrameSet> read = sources.stream().filter(conjunct.reads::meets).toList();
    if (!(conjunct.condition instanceof Or) || read.size() < 2 || conjunct.isVolatile) {
      return List.of(conjunct);
    }
    List<Set<Expr>> branches = new ArrayList<>();
    for (Expr branch : conjunct.condition.operands()) {
      Set<Expr> parts = new LinkedHashSet<>();
      collect(branch, parts);
      branches.add(parts);
    }
    Set<Expr> common = new LinkedHashSet<>(branches.get(0));
    branches.forEach(common::retainAll);
    branches.forEach(parts -> parts.removeAll(common));
    List<Conjunct> implied = new ArrayList<>();
    common.forEach(part -> implied.add(new Conjunct(part)));
    for (FrameSet source : read) {
      FrameSet others = conjunct.reads.minus(source);
      List<Expr> alternatives = new ArrayList<>();
      for (Set<Expr> parts : branches) {
        Expr own =
            Exprs.all(parts.stream().filter(part -> !FrameSet.readBy(part).meets(others)).toList());
        if (own != null) {
          alternatives.add(own);
        }
      }
      if (alternatives.size() == branches.size()) {
        implied.add(new Conjunct(Functions.call("OR", alternatives)));
      }
    }
    List<Conjunct> all = new ArrayList<>(implied);
    all.add(implied.isEmpty() ? conjunct : new Conjunct(conjunct.condition, implied));
    return all;
  }

  /** Takes only the parts that cannot fail, since others may rely on what comes before them. */
  private static void collect(Expr branch, Set<Expr> parts) {
    if (branch instanceof And) {
      branch.operands().forEach(operand -> collect(operand, parts));
    } else if (!Exprs.anyNode(branch, Exprs::mayFail)) {
      parts.add(branch);
    }
  }
}
