package io.dgcc.bench;

import static io.dgcc.bench.run.Markdown.number;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.dgcc.bench.paper.Chart;
import io.dgcc.bench.paper.Point;
import io.dgcc.bench.paper.Sweep;
import io.dgcc.bench.paper.protocol.Protocol;
import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.workload.Workload;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The paper's experiments, as tables, a CSV file and charts for each figure. */
final class Paper {
  /** Room for a database for each protocol. */
  static final double HEAP_GIGABYTES = 2.5;

  private final Options options;

  Paper(Options options) {
    this.options = options;
  }

  void run() throws IOException, InterruptedException {
    List<String> parts = options.parts("theta", "ratio", "threads", "batch", "graphs");
    Files.createDirectories(options.output);
    int cores = Math.min(Runtime.getRuntime().availableProcessors(), Protocol.MOST_THREADS);
    List<Workload> workloads =
        options.workloads(
            Options.Name.YCSB, Options.Name.TPCC, Options.Name.NEWORDER, Options.Name.PAYMENT);
    List<Point> compared = new ArrayList<>();
    List<Point> batches = new ArrayList<>();
    for (String part : parts) {
      switch (part) {
        case "theta" -> compared.addAll(Point.bySkew(options.ycsb(1), options.thetas, cores));
        case "ratio" -> compared.addAll(Point.byReadsPerWrite(options.ycsb(1), cores));
        case "threads" ->
            workloads.forEach(
                workload -> compared.addAll(Point.byThreads(workload, options.threads)));
        case "batch" ->
            options
                .workloads(Options.Name.TPCC)
                .forEach(workload -> batches.addAll(Point.byBatch(workload, cores)));
        default -> {}
      }
    }
    sweep(List.of(Protocol.values()), compared);
    sweep(List.of(), batches);
    if (parts.contains("graphs")) {
      new SimulatedCores(options)
          .run(
              options.workloads(
                  Options.Name.TRANSFERS,
                  Options.Name.YCSB,
                  Options.Name.TPCC,
                  Options.Name.NEWORDER,
                  Options.Name.PAYMENT));
    }
    System.out.println("\nCSV files and charts are in " + options.output + ".");
  }

  private void sweep(List<Protocol> baselines, List<Point> all)
      throws IOException, InterruptedException {
    for (List<Point> points :
        all.stream()
            .collect(Collectors.groupingBy(Point::figure, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      Sweep sweep =
          new Sweep(
              baselines,
              options.subject(Product.DGCC, null),
              points,
              options.timing(Product.DGCC, points.get(0).workload()),
              options.window);
      Map<Point, List<Figures>> results = options.jvm(HEAP_GIGABYTES).run(sweep);
      Map<String, Map<Point, Figures>> series = new LinkedHashMap<>();
      for (String label : sweep.labels()) {
        int place = series.size();
        series.put(label, Maps.transformValues(results, figures -> figures.get(place)));
      }
      report(points, series);
    }
  }

  private void report(List<Point> points, Map<String, Map<Point, Figures>> series)
      throws IOException {
    Point.Figure figure = points.get(0).figure();
    List<String> labels =
        points.stream()
            .map(point -> BigDecimal.valueOf(point.x()).stripTrailingZeros().toPlainString())
            .toList();
    List<String> headings = new ArrayList<>(List.of(figure.axis()));
    headings.addAll(series.keySet());
    headings.add(series.size() > 1 ? "dgcc over the best other" : "mean latency ms");
    Markdown table = new Markdown(figure.title() + ", commits/s", headings.toArray(String[]::new));
    List<String> csv =
        new ArrayList<>(
            List.of(
                figure.axis()
                    + ",protocol,commits/s,spread,retries a commit,mean us,p50 us,p99 us"));
    for (int i = 0; i < points.size(); i++) {
      Point point = points.get(i);
      String label = labels.get(i);
      List<Figures> row =
          series.values().stream().map(measured -> requireNonNull(measured.get(point))).toList();
      List<String> cells = new ArrayList<>(List.of(label));
      row.forEach(figures -> cells.add(number(figures.rate())));
      OptionalDouble best = row.stream().skip(1).mapToDouble(Figures::rate).max();
      cells.add(
          best.isPresent()
              ? number(row.get(0).rate() / best.getAsDouble()) + "x"
              : number(row.get(0).meanMicros() / 1e3));
      table.row(cells.toArray());
      series.forEach(
          (protocol, measured) ->
              csv.add(line(label, protocol, requireNonNull(measured.get(point)))));
    }
    table.print();
    Files.write(options.output.resolve(figure.name() + ".csv"), csv);
    Chart.write(
        options.output.resolve(figure.name() + ".svg"),
        figure,
        "commits a second",
        labels,
        lines(series, points, Figures::rate));
    Chart.write(
        options.output.resolve(figure.name() + "-latency.svg"),
        figure,
        "mean latency, ms",
        labels,
        lines(series, points, figures -> figures.meanMicros() / 1e3));
  }

  private static String line(String x, String protocol, Figures figures) {
    return String.format(
        Locale.ROOT,
        "%s,%s,%.0f,%.3f,%.4f,%.0f,%.0f,%.0f",
        x,
        protocol,
        figures.rate(),
        figures.spread(),
        figures.retriesPerCommit(),
        figures.meanMicros(),
        figures.p50Micros(),
        figures.p99Micros());
  }

  private static Map<String, double[]> lines(
      Map<String, Map<Point, Figures>> series,
      List<Point> points,
      ToDoubleFunction<Figures> measure) {
    return Maps.transformValues(
        series, measured -> points.stream().map(measured::get).mapToDouble(measure).toArray());
  }
}
