package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Batched;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.batch.BatchStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs each operator once for each row of those before it. */
public final class NestedLoop extends Batched {
  private final Operator[] loops;

  private NestedLoop(List<Operator> loops) {
    super(loops);
    this.loops = inputs().toArray(new Operator[0]);
  }

  /** The loops, outermost first. No loop at all gives one row. */
  public static Operator of(List<Operator> loops) {
    return loops.size() == 1 ? loops.get(0) : new NestedLoop(loops);
  }

  @Override
  protected boolean runRows(Frame frame, Receiver receiver) {
    Receiver outermost = receiver;
    for (int i = loops.length - 1; i >= 0; i--) {
      Operator loop = loops[i];
      Receiver inside = outermost;
      outermost = row -> loop.run(row, inside);
    }
    return outermost.accept(frame);
  }

  @Override
  public String describe() {
    return loops.length == 0 ? "one row" : "nested loop";
  }

  @Override
  protected @Nullable RowShape shape() {
    return RowShape.NOTHING.with(inputs());
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    for (Operator loop : loops) {
      loop.addSteps(steps);
    }
  }
}
