package io.dgcc.engine.query;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.batch.BatchStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes on the rows that meet a condition. */
public final class Filter extends Batched {
  private final Operator input;
  private final Expr condition;

  public Filter(Operator input, Expr condition) {
    super(List.of(input));
    this.input = input;
    this.condition = condition;
  }

  @Override
  protected boolean runRows(Frame frame, Receiver receiver) {
    return input.run(frame, row -> !condition.test(row) || receiver.accept(row));
  }

  @Override
  protected @Nullable RowShape shape() {
    return input.fills();
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    input.addSteps(steps);
    steps.add(step(condition));
  }

  /** The step that passes on the rows that meet a condition. */
  public static BatchStep step(Expr condition) {
    return (in, frame, out) -> {
      int[] rows = condition.select(in, frame);
      return rows.length == 0 || out.accept(in.keep(rows));
    };
  }

  @Override
  public String describe() {
    return "filter";
  }
}
