package io.dgcc.engine.query;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;

/** Passes on the rows that meet a condition. */
public final class Filter extends Transform {
  private final Expr condition;

  public Filter(Operator input, Expr condition) {
    super(input);
    this.condition = condition;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    return input.run(frame, row -> !condition.test(row) || receiver.accept(row));
  }

  @Override
  public String describe() {
    return "filter";
  }
}
