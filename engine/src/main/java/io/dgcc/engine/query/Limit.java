package io.dgcc.engine.query;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** OFFSET and FETCH. */
public final class Limit extends Transform {
  private final @Nullable Expr offset;
  private final @Nullable Expr fetch;
  private final int wantedPlace;

  /** Makes a limit that notes at {@code wantedPlace} how many rows of its input it needs. */
  public Limit(Operator input, @Nullable Expr offset, @Nullable Expr fetch, int wantedPlace) {
    super(input);
    this.offset = offset;
    this.fetch = fetch;
    this.wantedPlace = wantedPlace;
  }

  /** How many rows the limit with this place needs, while it runs. It is at least one. */
  public static Expr wanted(int wantedPlace) {
    return new Temporary(DataType.BIGINT, wantedPlace);
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    long skipped = offset == null ? 0 : count(offset, "OFFSET", frame);
    long taken = fetch == null ? Long.MAX_VALUE : count(fetch, "FETCH or LIMIT", frame);
    if (taken == 0) {
      return true;
    }
    Counter counter = new Counter(skipped, taken, receiver);
    frame.values[wantedPlace] = skipped + taken < 0 ? Long.MAX_VALUE : skipped + taken;
    input.run(frame, counter);
    return counter.more;
  }

  /** The value of an OFFSET or a FETCH. */
  public static long count(Expr count, String clause, Frame frame) {
    Object value = count.eval(frame);
    if (value instanceof Long number && number >= 0) {
      return number;
    }
    throw SqlState.INVALID_VALUE.error(clause + " must be zero or more, not " + value);
  }

  private static final class Counter implements Receiver {
    private final Receiver receiver;
    private long toSkip;
    private long toTake;
    private boolean more = true;

    Counter(long toSkip, long toTake, Receiver receiver) {
      this.toSkip = toSkip;
      this.toTake = toTake;
      this.receiver = receiver;
    }

    @Override
    public boolean accept(Frame frame) {
      if (toSkip > 0) {
        toSkip--;
        return true;
      }
      more = receiver.accept(frame);
      return more && --toTake > 0;
    }
  }

  @Override
  public @Nullable RowShape fills() {
    return input.fills();
  }

  @Override
  public String describe() {
    return "limit";
  }
}
