package io.dgcc.engine.function.logic;

import io.dgcc.engine.expr.Expr;
import java.util.List;

/** The conjunction of its operands. */
public final class And extends Junction {
  public And(List<Expr> terms) {
    super(terms, false);
  }
}
