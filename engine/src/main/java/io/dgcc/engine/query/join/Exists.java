package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.LazySteps;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.SavedRows;
import io.dgcc.engine.query.Transform;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.vector.Picks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The inner side of a semi-join: a row of nulls if the input has any row. */
public final class Exists extends Transform {
  private final RowShape footprint;

  public Exists(Operator input, RowShape footprint) {
    super(input);
    this.footprint = footprint;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    if (!hasRow(frame)) {
      return true;
    }
    footprint.clear(frame);
    return receiver.accept(frame);
  }

  private boolean hasRow(Frame frame) {
    return !input.run(frame, row -> false);
  }

  @Override
  public @Nullable RowShape fills() {
    return footprint.insteadOf(input);
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    LazySteps inside = new LazySteps(input);
    steps.add(
        new BatchStep() {
          @Override
          public boolean run(RowBatch in, Frame frame, Out out) {
            long[] matched = inside.get().anyOf(in, frame, Exists.this::hasRow);
            int[] rows = Picks.withTruth(matched, in.size(), 1);
            return rows.length == 0
                || out.accept(
                    new SavedRows(footprint).restore(in.keep(rows), Picks.repeat(-1, rows.length)));
          }

          @Override
          public boolean multiplies() {
            return true;
          }
        });
  }

  @Override
  public String describe() {
    return "semi join";
  }
}
