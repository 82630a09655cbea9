package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Transform;

/**
 * Rows whose order a library chose. Another version of it may choose another, so a call that reads
 * them cannot be logged as a command.
 */
public final class LibraryOrder extends Transform {
  public LibraryOrder(Operator input) {
    super(input);
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    frame.dependOnHost();
    return input.run(frame, receiver);
  }

  @Override
  public String describe() {
    return "";
  }
}
