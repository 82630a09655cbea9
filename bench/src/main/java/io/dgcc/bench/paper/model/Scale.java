package io.dgcc.bench.paper.model;

import com.google.common.math.Quantiles;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Corrects the times of many small steps, which reading the clock has inflated. */
final class Scale {
  private Scale() {}

  /** Makes the times add up to what the same work took untimed. */
  static DoubleUnaryOperator toTotal(double[] times, double total) {
    // The very slowest met a collection or lost their core.
    double ceiling = Quantiles.scale(1_000).index(999).compute(times);
    double factor = total / Arrays.stream(times).map(time -> Math.min(time, ceiling)).sum();
    return time -> Math.min(time, ceiling) * factor;
  }
}
