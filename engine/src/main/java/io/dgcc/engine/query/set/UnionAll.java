package io.dgcc.engine.query.set;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.LazySteps;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowByRow;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.Conveyor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of each input in turn. */
public final class UnionAll implements Operator {
  private final ImmutableList<Operator> inputs;

  public UnionAll(List<Operator> inputs) {
    this.inputs = ImmutableList.copyOf(inputs);
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    for (Operator input : inputs) {
      if (!input.run(frame, receiver)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public @Nullable RowShape fills() {
    return RowShape.NOTHING.with(inputs);
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    List<LazySteps> each = inputs.stream().map(LazySteps::new).toList();
    steps.add(
        new RowByRow(
            this,
            (in, frame, out) ->
                each.stream().allMatch(input -> Conveyor.run(input.get(), in, frame, out))));
  }

  @Override
  public String describe() {
    return "union all";
  }

  @Override
  public List<Operator> inputs() {
    return inputs;
  }
}
