package io.dgcc.engine.query;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.Speculation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An operator that makes its rows in batches if it reads a snapshot, and its last runs were long.
 * The rows are the same either way.
 */
public abstract class Batched implements Operator {
  /** Batches pay for their start after about so many rows. */
  private static final int LONG_RUN_ROWS = 64;

  /** A run that is stopped has had more rows made than it took. */
  private static final int LONG_STOPPED_RUN_ROWS = 512;

  private static final int PATIENCE_RUNS = 8;
  private static final int UNTRIED = -1;

  private final ImmutableList<Operator> inputs;
  private @Nullable LazySteps steps;

  /**
   * How many more short runs will use batches. Threads race on both fields, which only costs time.
   */
  private int credit = UNTRIED;

  protected Batched(List<Operator> inputs) {
    this.inputs = ImmutableList.copyOf(inputs);
  }

  /** {@link #run}, a row at a time. */
  protected abstract boolean runRows(Frame frame, Receiver receiver);

  @Override
  public abstract void addSteps(List<BatchStep> steps);

  @Override
  public final List<Operator> inputs() {
    return inputs;
  }

  @Override
  public final boolean run(Frame frame, Receiver receiver) {
    if (frame.snapshot == null) {
      return runRows(frame, receiver);
    }
    int before = credit == UNTRIED && mayBeLong() ? 1 : Math.max(credit, 0);
    long work = frame.work();
    boolean more = before > 0 ? runBatches(frame, receiver) : runRows(frame, receiver);
    boolean wasLong = frame.work() - work >= (more ? LONG_RUN_ROWS : LONG_STOPPED_RUN_ROWS);
    int after = wasLong ? PATIENCE_RUNS : Math.max(before - 1, 0);
    if (credit != after) {
      credit = after;
    }
    return more;
  }

  private boolean runBatches(Frame frame, Receiver receiver) {
    LazySteps own = steps;
    if (own == null) {
      own = new LazySteps(this);
      steps = own;
    }
    return own.exist()
        ? new Speculation(frame, receiver::accept)
            .run(own.get(), reader -> runRows(frame, reader::test))
        : runRows(frame, receiver);
  }
}
