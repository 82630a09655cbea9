package io.dgcc.engine.program;

import io.dgcc.engine.code.Assembler;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import org.jspecify.annotations.Nullable;

/** Generates the loops of routines and of bind steps. */
public final class Loops {
  private Loops() {}

  /** Writes a loop that LEAVE and ITERATE may name by this label. */
  public static void compile(
      Code code, int label, @Nullable Term whilst, Runnable round, @Nullable Expr until) {
    code.catching(
        Action.leave(label),
        () -> {
          Assembler.Mark head = new Assembler.Mark();
          code.place(head);
          if (whilst != null) {
            code.when(false, whilst, () -> code.jump(Action.leave(label)));
          }
          code.catching(Action.iterate(label), round);
          if (until == null) {
            code.jump(head);
          } else {
            code.jumpIf(false, until.compileTest(code), head);
          }
        });
  }
}
