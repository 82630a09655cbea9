package io.dgcc.engine.query;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.batch.BatchStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Computes values from each row and puts them in the frame. */
public final class Store extends Batched {
  private final Operator input;
  private final Tuple values;
  private final int place;

  public Store(Operator input, List<Expr> values, int place) {
    super(List.of(input));
    this.input = input;
    this.values = new Tuple(values);
    this.place = place;
  }

  @Override
  protected boolean runRows(Frame frame, Receiver receiver) {
    return input.run(
        frame,
        row -> {
          values.store(row, place);
          return receiver.accept(row);
        });
  }

  @Override
  protected @Nullable RowShape shape() {
    return RowShape.ofPlaces(place, values.size()).with(inputs());
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    input.addSteps(steps);
    steps.add((in, frame, out) -> out.accept(values.storeAll(in, frame, place)));
  }

  @Override
  public String describe() {
    return "";
  }
}
