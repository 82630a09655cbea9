package io.dgcc.engine.routine;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.storage.error.DbException;
import java.util.function.Predicate;

/**
 * A declared handler.
 *
 * @param conditionPlace where the action finds the condition being handled
 * @param markPlace for UNDO, where the block's undo mark is; else -1
 * @param outcome {@link Action#NEXT} to continue, or the jump that leaves the block
 */
public record Handler(
    Predicate<String> catches, Action action, int conditionPlace, int markPlace, int outcome) {

  /** Keeps the place in the undo log where a block with an UNDO handler starts. */
  public record Mark(int markPlace) implements Action {
    @Override
    public int run(Frame frame) {
      frame.values[markPlace] = frame.rows().mark();
      return NEXT;
    }

    /** Generated code runs no handler, and so needs no mark. */
    @Override
    public void compile(Code code) {}
  }

  int handle(DbException condition, Frame frame) {
    if (markPlace >= 0) {
      frame.rows().undo((Integer) requireNonNull(frame.values[markPlace]), frame.rows().mark());
    }
    frame.values[conditionPlace] = condition;
    int jump = action.run(frame);
    return jump == Action.NEXT ? outcome : jump;
  }
}
