package io.dgcc.engine.program;

import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Usage;
import java.util.BitSet;

/** A statement that is interpreted at first, and runs as generated code once it has run often. */
public final class Compilable implements Action {
  /** An inner statement gets code of its own only if what is around it seems not to. */
  private static final int PATIENCE_OF_A_PART = 100;

  private final Action action;
  private final Usage usage;
  private final Generator<Action> generator;

  private Compilable(Action action, Usage usage, int patience) {
    this.action = action;
    this.usage = usage;
    this.generator = new Generator<>(Action.class, usage, patience, action::compile);
  }

  /** A routine's body, or a piece. */
  public static Action whole(Action action, Usage usage) {
    return new Compilable(action, usage, 1);
  }

  /** A statement inside another. */
  public static Action part(Action action, BitSet reads, BitSet writes) {
    return new Compilable(action, new Usage(reads, writes, writes), PATIENCE_OF_A_PART);
  }

  @Override
  public int run(Frame frame) {
    Action code = generator.code(frame);
    if (code == null) {
      return action.run(frame);
    }
    // Once a routine inside this one has bailed out, the frame no longer tells it.
    int threshold = frame.compileAfter();
    try {
      return code.run(frame);
    } catch (Bailout bailout) {
      generator.bailedOut(threshold);
      frame.interpretFromNowOn();
      throw bailout;
    }
  }

  @Override
  public void compile(Code code) {
    code.within(usage, () -> action.compile(code));
  }
}
