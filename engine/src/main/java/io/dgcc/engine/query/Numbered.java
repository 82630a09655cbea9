package io.dgcc.engine.query;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import org.jspecify.annotations.Nullable;

/** {@code ROWNUM}: each row is tested under the next number, and keeps it only if it passes. */
public final class Numbered extends Transform {
  private final @Nullable Expr bound;
  private final @Nullable Expr test;
  private final int place;

  /**
   * Makes the operator, which puts the number at {@code place}.
   *
   * @param bound the conditions that read nothing of a row but its number. Once they fail, no row
   *     can pass
   */
  public Numbered(Operator input, @Nullable Expr bound, @Nullable Expr test, int place) {
    super(input);
    this.bound = bound;
    this.test = test;
    this.place = place;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    Counter counter = new Counter(receiver);
    if (counter.mayGoOn(frame)) {
      input.run(frame, counter);
    }
    return counter.more;
  }

  private final class Counter implements Receiver {
    private final Receiver receiver;
    private long next = 1;
    private boolean more = true;

    Counter(Receiver receiver) {
      this.receiver = receiver;
    }

    boolean mayGoOn(Frame frame) {
      frame.values[place] = next;
      return bound == null || bound.test(frame);
    }

    @Override
    public boolean accept(Frame frame) {
      frame.values[place] = next;
      if (test != null && !test.test(frame)) {
        return true;
      }
      next++;
      more = receiver.accept(frame);
      return more && mayGoOn(frame);
    }
  }

  @Override
  public @Nullable RowShape fills() {
    return RowShape.ofPlaces(place, 1).with(inputs());
  }

  @Override
  public String describe() {
    return "number rows";
  }
}
