package io.dgcc.engine.expr;

import io.dgcc.engine.vector.Abandon;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.SnapshotView;
import java.util.function.ToLongFunction;

/**
 * What a frame has in place of a call while it works on batches, ahead of the rows that the call
 * has been given. Such work must leave no trace, so whatever would throws {@link Abandon}.
 */
public final class ForkContext extends CallContext {
  private static final int FIRST_BATCH_ROWS = 4;

  private final SnapshotView view;
  private final Runnable check;
  private final boolean mayHaveHelpers;
  private int batchRows = RowBatch.MOST_ROWS;
  private boolean holdsCore;

  /** Makes one whose {@code check} throws if the work must stop. */
  public ForkContext(SnapshotView view, Runnable check, boolean mayHaveHelpers) {
    this.view = view;
    this.check = check;
    this.mayHaveHelpers = mayHaveHelpers;
  }

  public SnapshotView view() {
    return view;
  }

  public boolean mayHaveHelpers() {
    return mayHaveHelpers;
  }

  /** Notes whether the thread counts among the busy cores, and returns whether it did. */
  public boolean holdCore(boolean holds) {
    boolean held = holdsCore;
    holdsCore = holds;
    return held;
  }

  /** The size of the next batch. It doubles, so that a reader who stops early has wasted little. */
  public int nextBatchRows() {
    int rows = batchRows;
    batchRows = Math.min(2 * rows, RowBatch.MOST_ROWS);
    return rows;
  }

  /** Says how many rows are sure to be read of the batches from now on. */
  public void expectRows(int rows) {
    batchRows = Math.max(FIRST_BATCH_ROWS, Math.min(rows, RowBatch.MOST_ROWS));
  }

  @Override
  protected void checkAlive(long moreNanos) {
    check.run();
  }

  @Override
  protected long use(Sequence counter, ToLongFunction<Sequence> action, boolean takes) {
    throw new Abandon();
  }
}
