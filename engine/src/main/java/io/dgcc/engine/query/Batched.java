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
  private static final int LONG_RUN_ROWS = 100;

  /** A run that is stopped has had more rows made than it took. */
  private static final int LONG_STOPPED_RUN_ROWS = 512;

  private static final int PATIENCE_RUNS = 8;
  private static final int UNTRIED = -1;

  private final ImmutableList<Operator> inputs;
  private final LazySteps steps = new LazySteps(this);
  private @Nullable RowShape shape;
  private volatile boolean shaped;

  /** How many more short runs will use batches. Threads race on it, which only costs time. */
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
    int before = credit();
    long work = frame.work();
    boolean more = before > 0 ? runBatches(frame, receiver) : runRows(frame, receiver);
    boolean wasLong = frame.work() - work >= (more ? LONG_RUN_ROWS : LONG_STOPPED_RUN_ROWS);
    int after = wasLong ? PATIENCE_RUNS : Math.max(before - 1, 0);
    if (credit != after) {
      credit = after;
    }
    return more;
  }

  private int credit() {
    int known = credit;
    if (known == UNTRIED) {
      known = looksLong() ? 1 : 0;
      credit = known;
    }
    return known;
  }

  /** {@link #mayBeLong}, before any run has shown it. */
  protected boolean looksLong() {
    return Operator.super.mayBeLong();
  }

  @Override
  public final boolean mayBeLong() {
    return credit() > 0;
  }

  /**
   * What it {@link #fills}. It is asked once, since a plan may reach an operator by very many ways.
   */
  protected abstract @Nullable RowShape shape();

  @Override
  public final @Nullable RowShape fills() {
    if (!shaped) {
      shape = shape();
      shaped = true;
    }
    return shape;
  }

  private boolean runBatches(Frame frame, Receiver receiver) {

    return steps.exist()
        ? new Speculation(frame, receiver::accept)
            .run(steps.get(), reader -> runRows(frame, reader::test))
        : runRows(frame, receiver);
  }
}
