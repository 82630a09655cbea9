package io.dgcc.engine.query.source;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.storage.error.SqlState;

/** The numbers of {@code SYSTEM_RANGE}. */
public final class Series implements Operator {
  private final Expr first;
  private final Expr last;
  private final Expr step;
  private final int place;

  public Series(Expr first, Expr last, Expr step, int place) {
    this.first = first;
    this.last = last;
    this.step = step;
    this.place = place;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    long value = number(first, frame);
    long end = number(last, frame);
    long stride = number(step, frame);
    if (stride == 0) {
      throw SqlState.ZERO_STEP.error("The step of SYSTEM_RANGE must not be zero");
    }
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

  private static long number(Expr argument, Frame frame) {
    if (argument.eval(frame) instanceof Long number) {
      return number;
    }
    throw SqlState.INVALID_VALUE.error("An argument of SYSTEM_RANGE is NULL");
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
