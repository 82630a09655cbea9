package io.dgcc.engine.routine;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.write.Write;

/** INSERT, UPDATE, DELETE or MERGE. */
public record Change(Write write, NoRow noRow, boolean keepsIdentity) implements Action {
  @Override
  public int run(Frame frame) {
    frame.insertedIdentity = null;
    long count = write.run(frame);
    if (keepsIdentity) {
      keepIdentity(frame);
    }
    frame.values[Frame.ROW_COUNT] = count;
    if (count == 0) {
      noRow.raiseIfHandled();
    }
    return NEXT;
  }

  @Override
  public void compile(Code code) {
    Term count = write.compile(code);
    if (count == null) {
      Action.super.compile(code);
      return;
    }
    if (keepsIdentity) {
      code.run(Change.class, "keepIdentity", code.frame);
    }
    code.assign(Frame.ROW_COUNT, Value.integer(count));
    if (noRow == NoRow.RAISE) {
      code.run(Unboxed.class, "within", count, 1L, Long.MAX_VALUE);
    }
  }

  public static void keepIdentity(Frame frame) {
    if (frame.insertedIdentity != null) {
      frame.values[Frame.LAST_IDENTITY] = frame.insertedIdentity;
    }
  }
}
