package io.dgcc.engine.program;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import java.util.Arrays;

/** Visits the keys of a call that is not cut into pieces. One thread owns it. */
public abstract class KeyWalk implements Binding {
  private final Frame frame = Frame.forBinding();
  private int rounds;

  /** Gives {@link #key} the keys of some steps. Returns false if not all could be bound. */
  protected final boolean walk(Invocation call, BindStep steps) {
    enter(call);
    try {
      steps.bind(this);
      return true;
    } catch (DbException | Interruption | OutOfMemoryError | StackOverflowError unpredictable) {
      // The call meets its failure when it runs, if it gets that far.
      return false;
    }
  }

  final void enter(Invocation call) {

    frame.enter(call);
    int count = call.program().valueCount();
    if (frame.values.length < count) {
      frame.values = new Object[count];
    } else {
      Arrays.fill(frame.values, 0, count, null);
    }
    call.putInputs(frame.values);
    rounds = 0;
  }

  @Override
  public final Frame frame() {
    return frame;
  }

  @Override
  public final void computed(int place) {}

  @Override
  public final int piece(PieceTemplate template) {
    return template.keys().bind(this);
  }

  @Override
  public final void round() {
    if (++rounds > Limits.UNROLLED_ROUNDS) {
      throw new Interruption.TooManyRounds();
    }
  }
}
