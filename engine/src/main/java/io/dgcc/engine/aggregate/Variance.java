package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** Variance and standard deviation, by Welford's method. */
final class Variance extends Accumulator {
  private final boolean sample;
  private final boolean root;
  private long count;
  private double mean;
  private double squares;

  private Variance(boolean sample, boolean root) {
    this.sample = sample;
    this.root = root;
  }

  static Aggregate of(Expr argument, boolean sample, boolean root) {
    return new Aggregate(
        DataType.DOUBLE, () -> new Variance(sample, root), Casts.coerce(argument, DataType.DOUBLE));
  }

  @Override
  void accept(Object value, Frame frame) {
    double x = (Double) value;
    double distance = x - mean;
    mean += distance / ++count;
    if (count > 1) {
      squares += distance * (x - mean);
    }
  }

  @Override
  public @Nullable Object result() {
    long freedom = sample ? count - 1 : count;
    if (freedom <= 0) {
      return null;
    }
    return root ? Math.sqrt(squares / freedom) : squares / freedom;
  }
}
