package io.dgcc.engine.program;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import org.jspecify.annotations.Nullable;

/** A statement that can run. */
public interface Action {
  /** The outcome of an action that ran to its end. Any other is a jump to a label further out. */
  int NEXT = 0;

  /** The label of a routine's whole body, which RETURN leaves. */
  int ROUTINE_LABEL = 1;

  /**
   * The outcome of a SIGNAL that no handler of its routine can catch, which has left its failure in
   * {@link Frame#refusal}. No label stops it. Refusals are common, and throwing one costs many
   * calls.
   */
  int REFUSED = Integer.MIN_VALUE;

  int run(Frame frame);

  /** Writes code that does what {@link #run} does. A statement that can jump must override it. */
  default void compile(Code code) {
    code.interpret(() -> code.run(Action.class, "run", this, code.frame));
  }

  /** The failure that an outcome stands for, if it does. */
  static @Nullable DbException refusal(int outcome, Frame frame) {
    return outcome == REFUSED ? frame.refusal : null;
  }

  /** Throws the failure that an outcome stands for, if it does. */
  static void raise(int outcome, Frame frame) {
    DbException refusal = refusal(outcome, frame);
    if (refusal != null) {
      throw refusal;
    }
  }

  static int leave(int label) {
    return 2 * label;
  }

  static int iterate(int label) {
    return 2 * label + 1;
  }
}
