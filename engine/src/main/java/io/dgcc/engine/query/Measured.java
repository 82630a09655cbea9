package io.dgcc.engine.query;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.batch.BatchStep;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** An operator that EXPLAIN shows with its estimate, and with what it did if it is run. */
public final class Measured implements Operator {
  private final Operator operator;
  private final double estimate;
  private final boolean analyzed;
  private final LongAdder runs = new LongAdder();
  private final LongAdder rows = new LongAdder();

  /** Its inputs' time is included, but not that of what takes its rows. */
  private final LongAdder nanos = new LongAdder();

  /** Measures an operator that should give so many rows in each run. */
  public Measured(Operator operator, double estimate, boolean analyzed) {
    this.operator = operator;
    this.estimate = estimate;
    this.analyzed = analyzed;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    runs.increment();
    return timed(1, () -> operator.run(frame, row -> give(1, () -> receiver.accept(row))));
  }

  @Override
  public @Nullable RowShape fills() {
    return operator.fills();
  }

  @Override
  public boolean mayBeLong() {
    return operator.mayBeLong();
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    LazySteps inside = new LazySteps(operator);
    steps.add(
        (in, frame, out) -> {
          runs.add(in.size());
          return timed(
              1,
              () -> inside.get().run(in, frame, made -> give(made.size(), () -> out.accept(made))));
        });
  }

  private boolean give(int count, BooleanSupplier taker) {
    rows.add(count);
    return timed(-1, taker);
  }

  private boolean timed(int sign, BooleanSupplier work) {
    long start = System.nanoTime();
    try {
      return work.getAsBoolean();
    } finally {
      nanos.add(sign * (System.nanoTime() - start));
    }
  }

  /** Forgets the runs of an attempt that was undone. */
  public void reset() {
    runs.reset();
    rows.reset();
    nanos.reset();
  }

  @Override
  public String describe() {
    long expected = Math.max(1, Math.round(estimate));
    return operator.describe() + " [estimate=" + expected + (analyzed ? outcome() : "") + "]";
  }

  private String outcome() {
    return runs.sum() == 0
        ? ", never run"
        : String.format(
            Locale.ROOT, ", rows=%d, runs=%d, ms=%.3f", rows.sum(), runs.sum(), nanos.sum() / 1e6);
  }

  @Override
  public List<Operator> inputs() {
    return operator.inputs();
  }
}
