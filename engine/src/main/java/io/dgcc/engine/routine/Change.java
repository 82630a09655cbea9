package io.dgcc.engine.routine;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.write.Write;

/** INSERT, UPDATE, DELETE or MERGE. */
public record Change(Write write, NoRow noRow, boolean keepsIdentity) implements Action {
  @Override
  public int run(Frame frame) {
    frame.insertedIdentity = null;
    long count = write.run(frame);
    if (keepsIdentity && frame.insertedIdentity != null) {
      frame.values[Frame.LAST_IDENTITY] = frame.insertedIdentity;
    }
    frame.values[Frame.ROW_COUNT] = count;
    if (count == 0) {
      noRow.raiseIfHandled();
    }
    return NEXT;
  }
}
