package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Transform;

/** The inner side of a semi-join: one row if the input has any. */
public final class Exists extends Transform {
  public Exists(Operator input) {
    super(input);
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    return input.run(frame, row -> false) || receiver.accept(frame);
  }

  @Override
  public String describe() {
    return "semi join";
  }
}
