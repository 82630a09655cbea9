package io.dgcc.engine.query;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import java.util.List;

/** Computes values from each row and puts them in the frame. */
public final class Store extends Transform {
  private final Tuple values;
  private final int place;

  public Store(Operator input, List<Expr> values, int place) {
    super(input);
    this.values = new Tuple(values);
    this.place = place;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    return input.run(
        frame,
        row -> {
          values.store(row, place);
          return receiver.accept(row);
        });
  }

  @Override
  public String describe() {
    return "";
  }
}
