package io.dgcc.engine.function;

import io.dgcc.engine.expr.Expr;
import java.util.List;

/** The conjunction of its operands. */
public final class And extends Junction {
  And(List<Expr> terms) {
    super(terms, false);
  }
}
