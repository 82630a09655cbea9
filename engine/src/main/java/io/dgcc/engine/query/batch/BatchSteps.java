package io.dgcc.engine.query.batch;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import java.util.List;
import java.util.function.Predicate;

/** Steps that each take the batches of the one before. */
public final class BatchSteps {
  /** A search for first matches goes on in batches while it finds no more than this many a row. */
  private static final int FEW_MATCHES = 8;

  final BatchStep[] steps;

  public BatchSteps(List<BatchStep> steps) {
    this.steps = steps.toArray(new BatchStep[0]);
  }

  /** Runs them on this thread. */
  public boolean run(RowBatch in, Frame frame, BatchStep.Out out) {
    return runFrom(0, in, frame, out);
  }

  boolean runFrom(int first, RowBatch in, Frame frame, BatchStep.Out out) {
    if (first == steps.length) {
      return out.accept(in);
    }
    frame.checkAlive(in.size());
    return steps[first].run(in, frame, batch -> runFrom(first + 1, batch, frame, out));
  }

  boolean multipliesFrom(int first) {
    for (int i = first; i < steps.length; i++) {
      if (steps[i].multiplies()) {
        return true;
      }
    }
    return false;
  }

  /**
   * For each row, 1 if anything comes of it, and else 0. A batch cannot stop at each row's first
   * match, so once matches prove many, {@code hasAny} is asked with the frame on each row that is
   * left.
   */
  public long[] anyOf(RowBatch in, Frame frame, Predicate<Frame> hasAny) {
    long[] found = new long[in.size()];
    int[] matches = {0};
    int[] decided = {0};
    int rowsBefore = frame.ahead().nextBatchRows();
    frame.ahead().expectRows(in.size());
    boolean whole =
        run(
            in.numbered(),
            frame,
            batch -> {
              int[] origins = in.originsOf(batch);
              for (int origin : origins) {
                found[origin] = 1;
              }
              decided[0] = origins[origins.length - 1] + 1;
              matches[0] += origins.length;
              return matches[0] <= FEW_MATCHES * decided[0] + in.size();
            });
    frame.ahead().expectRows(rowsBefore);
    for (int row = decided[0]; !whole && row < found.length; row++) {
      in.load(row, frame);
      found[row] = hasAny.test(frame) ? 1 : 0;
    }
    return found;
  }
}
