package io.dgcc.engine.query.source;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Tuple;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The numbers of {@code SYSTEM_RANGE}. */
public final class Series implements Operator {
  private final Tuple bounds;
  private final boolean takesNull;
  private final int place;

  /**
   * Makes the series of a first value, a last value and a step.
   *
   * @param takesNull whether a null among them leaves no rows, and is no error
   */
  public Series(List<Expr> bounds, boolean takesNull, int place) {
    this.bounds = new Tuple(bounds);
    this.takesNull = takesNull;
    this.place = place;
  }

  private record Span(long first, long last, long step) {}

  private Span span(Frame frame) {
    @Nullable Object[] given = bounds.eval(frame);
    if (given[0] instanceof Long first
        && given[1] instanceof Long last
        && given[2] instanceof Long step) {
      if (step == 0) {
        throw SqlState.ZERO_STEP.error("The step of SYSTEM_RANGE must not be zero");
      }
      return new Span(first, last, step);
    } else if (takesNull) {
      return new Span(1, 0, 1);
    }
    throw SqlState.INVALID_VALUE.error("An argument of SYSTEM_RANGE is NULL");
  }

  /** How many rows it has. */
  public Expr count() {
    return new Expr(DataType.BIGINT, bounds.parts()) {
      @Override
      public Object eval(Frame frame) {
        Span span = span(frame);
        BigInteger steps = BigInteger.valueOf(span.last).subtract(BigInteger.valueOf(span.first));
        if (steps.signum() == -Long.signum(span.step)) {
          return 0L;
        }
        BigInteger count = steps.divide(BigInteger.valueOf(span.step)).add(BigInteger.ONE);
        if (count.bitLength() >= Long.SIZE) {
          throw Numbers.outOfRange(count, DataType.BIGINT);
        }
        return count.longValue();
      }
    };
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    Span span = span(frame);
    long value = span.first;
    long end = span.last;
    long stride = span.step;
    while (stride > 0 ? value <= end : value >= end) {
      frame.checkAlive();
      frame.values[place] = value;
      if (!receiver.accept(frame)) {
        return false;
      }
      long next = value + stride;
      if ((next > value) != (stride > 0)) {
        break;
      }
      value = next;
    }
    return true;
  }

  @Override
  public RowShape fills() {
    return RowShape.ofPlaces(place, 1);
  }

  @Override
  public String describe() {
    return "scan SYSTEM_RANGE";
  }
}
