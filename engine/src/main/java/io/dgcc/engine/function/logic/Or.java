package io.dgcc.engine.function.logic;

import io.dgcc.engine.expr.Expr;
import java.util.List;

/** The disjunction of its operands. */
public final class Or extends Junction {
  public Or(List<Expr> terms) {
    super(terms, true);
  }
}
