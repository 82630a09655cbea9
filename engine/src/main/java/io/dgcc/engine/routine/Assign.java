package io.dgcc.engine.routine;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;

/** Sets a variable to a value that has its type already. */
public record Assign(int place, Expr value) implements Action {
  @Override
  public int run(Frame frame) {
    Object result = value.eval(frame);
    frame.values[place] = result;
    return NEXT;
  }

  @Override
  public void compile(Code code) {
    code.assign(place, value.compile(code));
  }

  static void all(Assign[] assignments, Frame frame) {
    for (Assign assignment : assignments) {
      assignment.run(frame);
    }
  }
}
