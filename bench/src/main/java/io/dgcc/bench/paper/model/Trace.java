package io.dgcc.bench.paper.model;

import java.util.Collection;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What one transaction touched, and when, as it ran alone.
 *
 * @param restNanos the work after the last step
 * @param commits false if it was refused
 */
public record Trace(List<Step> steps, double restNanos, boolean commits) {
  /** Some work, and then a touch. */
  public record Step(double nanos, int granule, Touch touch) {}

  /** The same transactions, at a speed that gives them this mean length. */
  public static List<Trace> scaled(Collection<Trace> traces, double meanNanos) {
    double[] times = traces.stream().flatMapToDouble(Trace::times).toArray();
    DoubleUnaryOperator scale = Scale.toTotal(times, meanNanos * traces.size());
    return traces.stream().map(trace -> trace.scaled(scale)).toList();
  }

  private Trace scaled(DoubleUnaryOperator scale) {
    return new Trace(
        steps.stream()
            .map(step -> new Step(scale.applyAsDouble(step.nanos), step.granule, step.touch))
            .toList(),
        scale.applyAsDouble(restNanos),
        commits);
  }

  private DoubleStream times() {
    return IntStream.rangeClosed(0, steps.size()).mapToDouble(this::nanosBefore);
  }

  /** The work before a step or, past the last one, before the end. */
  double nanosBefore(int step) {
    return step < steps.size() ? steps.get(step).nanos : restNanos;
  }
}
