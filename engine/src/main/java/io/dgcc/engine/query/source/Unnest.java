package io.dgcc.engine.query.source;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Tuple;
import io.dgcc.storage.type.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The elements of arrays, or of JSON arrays, side by side, followed by their position from 1. */
public final class Unnest implements Operator {
  private final Tuple arrays;
  private final int place;

  public Unnest(List<Expr> arrays, int place) {
    this.arrays = new Tuple(arrays);
    this.place = place;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    @Nullable Object[] values = arrays.eval(frame);
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] instanceof Json json ? json.elements().toArray() : values[i];
    }
    for (int position = 0; ; position++) {
      frame.checkAlive();
      boolean any = false;
      for (int i = 0; i < values.length; i++) {
        frame.values[place + i] = null;
        if (values[i] instanceof Object[] elements && position < elements.length) {
          frame.values[place + i] = elements[position];
          any = true;
        }
      }
      if (!any) {
        return true;
      }
      frame.values[place + values.length] = position + 1L;
      if (!receiver.accept(frame)) {
        return false;
      }
    }
  }

  @Override
  public RowShape fills() {
    return RowShape.ofPlaces(place, arrays.size() + 1);
  }

  @Override
  public String describe() {
    return "unnest";
  }
}
