package io.dgcc.engine.query.batch;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.ForkContext;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.Abandon;
import io.dgcc.storage.error.DbException;
import java.util.function.Predicate;

/**
 * Gives a reader rows that were made in batches, in a fork of its frame.
 *
 * <p>A batch evaluates more than its rows need, and in another order, so its failure proves
 * nothing. The snapshot lets the query run again a row at a time, past the rows that the reader has
 * had. That run meets the error that comes first, if there is any.
 */
public final class Speculation {
  private final Frame frame;
  private final Predicate<Frame> reader;
  private long given;
  private boolean reading;

  public Speculation(Frame frame, Predicate<Frame> reader) {
    this.frame = frame;
    this.reader = reader;
  }

  /**
   * Returns false if the reader stopped it.
   *
   * @param rowByRow gives the same rows to a reader, and returns the same
   */
  public boolean run(BatchSteps steps, Predicate<Predicate<Frame>> rowByRow) {
    try {
      return runBatches(steps, frame.isFork() ? frame : fork());
    } catch (DbException | Abandon | StackOverflowError failure) {
      if (reading) {
        throw failure;
      }
    }
    if (frame.isFork()) {
      // A handler of a stored function must not take it for an error.
      throw new Abandon();
    }
    frame.checkAliveNow();
    frame.snapshot = null;
    return rowByRow.test(row -> given-- > 0 || reader.test(row));
  }

  private Frame fork() {
    // A stream lets its snapshot expire while it waits for a fetch, when nobody may be reading.
    boolean mayHaveHelpers = frame.rowTaker() == null;
    return frame.fork(
        frame.rows(),
        new ForkContext(requireNonNull(frame.snapshot), frame::checkAliveNow, mayHaveHelpers));
  }

  private boolean runBatches(BatchSteps steps, Frame fork) {
    int rowsBefore = fork.ahead().nextBatchRows();
    fork.ahead().expectRows(1);
    try {
      return Conveyor.run(steps, RowBatch.ONE, fork, this::give);
    } finally {
      fork.ahead().expectRows(rowsBefore);
      if (!frame.isFork()) {
        frame.countWork(fork.work());
      }
    }
  }

  private boolean give(RowBatch batch) {
    reading = true;
    boolean more = true;
    for (int row = 0; more && row < batch.size(); row++) {
      frame.checkAlive(1);
      batch.load(row, frame);
      given++;
      more = reader.test(frame);
    }
    reading = false;
    return more;
  }
}
