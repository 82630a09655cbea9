package io.dgcc.engine.query.set;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import java.util.List;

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
  public String describe() {
    return "union all";
  }

  @Override
  public List<Operator> inputs() {
    return inputs;
  }
}
