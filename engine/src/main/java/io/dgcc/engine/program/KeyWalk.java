package io.dgcc.engine.program;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Visits the keys of a call that is not cut into pieces. One thread owns it. */
public abstract class KeyWalk implements Binding {
  private final Frame frame = Frame.detached(0, ZoneOffset.UTC, 0);
  private int rounds;

  /** Gives {@link #key} the call's keys, as far as they can be bound. The call is not touched. */
  protected final void walk(Invocation call, Chopping chopping) {
    @Nullable Object[] inputs = call.inputs();
    frame.values = new Object[call.program().valueCount()];
    System.arraycopy(inputs, 0, frame.values, Frame.HIDDEN_VALUES, inputs.length);
    rounds = 0;
    try {
      chopping.keys().bind(this);
    } catch (DbException | Interruption unpredictable) {
      // The call meets its failure when it runs, if it gets that far.
    }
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
      throw new Interruption();
    }
  }
}
