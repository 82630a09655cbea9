package io.dgcc.bench.run;

import java.util.List;

/**
 * A trial's result over its repeats.
 *
 * @param rate the median of the commits a second
 * @param spread the fastest repeat less the slowest, over the median
 */
public record Figures(
    double rate,
    double spread,
    double retriesPerCommit,
    double refusedShare,
    double meanMicros,
    double p50Micros,
    double p99Micros)
    implements java.io.Serializable {
  public static Figures of(List<Sample> repeats) {
    Sample all = new Sample();
    repeats.forEach(all::add);
    double[] rates = repeats.stream().mapToDouble(Sample::rate).sorted().toArray();
    double median = median(rates);
    return new Figures(
        median,
        (rates[rates.length - 1] - rates[0]) / median,
        (double) all.retries / Math.max(1, all.commits),
        (double) all.refusals / Math.max(1, all.commits + all.refusals),
        all.latencyNanos.getMean() / 1e3,
        all.latencyNanos.getValueAtPercentile(50) / 1e3,
        all.latencyNanos.getValueAtPercentile(99) / 1e3);
  }

  public static double median(double... values) {
    return com.google.common.math.Quantiles.median().compute(values);
  }
}
