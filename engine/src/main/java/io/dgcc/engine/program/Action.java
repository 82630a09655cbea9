package io.dgcc.engine.program;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;

/** A statement that can run. */
public interface Action {
  /** The outcome of an action that ran to its end. Any other is a jump to a label further out. */
  int NEXT = 0;

  /** The label of a routine's whole body, which RETURN leaves. */
  int ROUTINE_LABEL = 1;

  int run(Frame frame);

  /** Writes code that does what {@link #run} does. A statement that can jump must override it. */
  default void compile(Code code) {
    code.interpret(() -> code.run(Action.class, "run", this, code.frame));
  }

  static int leave(int label) {
    return 2 * label;
  }

  static int iterate(int label) {
    return 2 * label + 1;
  }
}
