package io.dgcc.bench.paper.model;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * dgcc on many cores: some only build graphs, and the rest share each wave.
 *
 * @param times the nanoseconds of each piece, wave by wave and graph after graph
 */
public record Waves(List<double[]> times) {
  /** Opening a shared wave and hearing of its end. */
  private static final double BARRIER_NANOS = 2 * Cores.HAND_OFF_NANOS;

  /** The same pieces, at a speed that gives them this length in all. */
  public Waves scaled(double totalNanos) {
    DoubleUnaryOperator scale = Scale.toTotal(pieces().toArray(), totalNanos);
    return new Waves(times.stream().map(wave -> Arrays.stream(wave).map(scale).toArray()).toList());
  }

  public DoubleStream pieces() {
    return times.stream().flatMapToDouble(Arrays::stream);
  }

  /** Work over the critical path, which is the longest piece of each wave. */
  public double parallelism() {
    return pieces().sum() / times.stream().mapToDouble(Doubles::max).sum();
  }

  /** When the last piece ends, if each goes to the core that is free first. */
  double makespan(int cores) {
    double total = 0;
    for (double[] wave : times) {
      PriorityQueue<Double> free =
          new PriorityQueue<>(Collections.nCopies(Math.min(cores, wave.length), 0.0));
      for (double piece : wave) {
        free.add(free.remove() + piece);
      }
      total += Math.min(Arrays.stream(wave).sum(), Collections.max(free) + BARRIER_NANOS);
    }
    return total;
  }

  /** The time at the best split of the cores between building and running. One core does both. */
  public double elapsed(double buildNanos, int cores) {
    return IntStream.range(1, cores)
        .mapToDouble(builders -> Math.max(buildNanos / builders, makespan(cores - builders)))
        .min()
        .orElseGet(() -> buildNanos + makespan(1));
  }
}
