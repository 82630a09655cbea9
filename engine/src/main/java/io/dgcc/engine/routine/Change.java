package io.dgcc.engine.routine;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.write.Write;

/** INSERT, UPDATE, DELETE or MERGE. */
public record Change(Write write, NoRow noRow) implements Action {
  @Override
  public int run(Frame frame) {
    long count = write.run(frame);
    frame.values[Frame.ROW_COUNT] = count;
    if (count == 0) {
      noRow.raiseIfHandled();
    }
    return NEXT;
  }
}
