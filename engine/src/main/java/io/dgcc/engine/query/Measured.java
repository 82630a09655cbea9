package io.dgcc.engine.query;

import io.dgcc.engine.expr.Frame;
import java.util.List;
import java.util.Locale;

/** An operator that EXPLAIN shows with its estimate, and with what it did if it has run. */
public final class Measured implements Operator {
  private final Operator operator;
  private final double estimate;
  private final boolean analyzed;
  private long runs;
  private long rows;
  private long nanos;

  /** Measures an operator that one thread runs, and that should give so many rows each run. */
  public Measured(Operator operator, double estimate, boolean analyzed) {
    this.operator = operator;
    this.analyzed = analyzed;
    this.estimate = estimate;
  }

  /** Its time includes its inputs', but not that of what takes its rows. */
  @Override
  public boolean run(Frame frame, Receiver receiver) {
    runs++;
    nanos -= System.nanoTime();
    boolean more =
        operator.run(
            frame,
            row -> {
              rows++;
              nanos += System.nanoTime();
              boolean wanted = receiver.accept(row);
              nanos -= System.nanoTime();
              return wanted;
            });
    nanos += System.nanoTime();
    return more;
  }

  /** Forgets the runs of an attempt that was undone. */
  public void reset() {
    runs = 0;
    rows = 0;
    nanos = 0;
  }

  /** What it did over all its runs. */
  private String outcome() {
    return runs == 0
        ? ", never run"
        : String.format(Locale.ROOT, ", rows=%d, runs=%d, ms=%.3f", rows, runs, nanos / 1e6);
  }

  @Override
  public String describe() {
    long expected = Math.max(1, Math.round(estimate));
    return operator.describe() + " [estimate=" + expected + (analyzed ? outcome() : "") + "]";
  }

  @Override
  public List<Operator> inputs() {
    return operator.inputs();
  }
}
