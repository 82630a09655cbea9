package io.dgcc.bench.paper;

import io.dgcc.bench.workload.Workload;
import io.dgcc.bench.workload.Ycsb;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One setting in one of the paper's figures.
 *
 * @param x the value of what the figure varies
 */
public record Point(Figure figure, double x, Workload workload, int threads, int batch)
    implements java.io.Serializable {
  /** One of the paper's charts. */
  public record Figure(String name, String title, String axis) implements java.io.Serializable {}

  private static final int USUAL_BATCH = 1_000;

  public static List<Point> bySkew(Ycsb usual, List<Double> thetas, int threads) {
    Figure figure = new Figure("theta", "YCSB by skew, " + threads + " threads", "Zipf theta");
    return thetas.stream()
        .map(
            theta ->
                new Point(
                    figure,
                    theta,
                    new Ycsb(usual.rows(), theta, usual.writeShare()),
                    threads,
                    USUAL_BATCH))
        .toList();
  }

  public static List<Point> byReadsPerWrite(Ycsb usual, int threads) {
    Figure figure =
        new Figure("ratio", "YCSB by read/write ratio, " + threads + " threads", "reads a write");
    return DoubleStream.of(4, 1, 0.25)
        .mapToObj(
            ratio ->
                new Point(
                    figure,
                    ratio,
                    new Ycsb(usual.rows(), usual.theta(), 1 / (1 + ratio)),
                    threads,
                    USUAL_BATCH))
        .toList();
  }

  public static List<Point> byThreads(Workload workload, List<Integer> counts) {
    Figure figure =
        new Figure("threads-" + workload.name(), workload.name() + " by threads", "threads");
    return counts.stream()
        .map(threads -> new Point(figure, threads, workload, threads, USUAL_BATCH))
        .toList();
  }

  public static List<Point> byBatch(Workload workload, int threads) {
    Figure figure =
        new Figure(
            "batch-" + workload.name(),
            workload.name() + " by batch limit, " + threads + " threads",
            "batch limit");
    return IntStream.of(100, 300, 500, 800, 1_000, 5_000, 10_000, 20_000)
        .mapToObj(batch -> new Point(figure, batch, workload, threads, batch))
        .toList();
  }
}
