package io.dgcc.bench;

import static io.dgcc.bench.run.Markdown.number;

import com.google.common.collect.Iterables;
import io.dgcc.bench.paper.Simulation;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.workload.Workload;
import io.dgcc.bench.workload.Ycsb;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Tables of the real graphs' shapes, and of what every protocol would do on more cores. */
final class SimulatedCores {
  private static final Map<String, Double> PARALLELISM_TARGETS =
      Map.of("transfers", 100.0, "ycsb", 20.0, "tpcc", 8.0);

  private final Options options;
  private final Markdown graphs =
      new Markdown(
          "Real graphs of " + number(Simulation.BATCH) + " calls",
          "workload",
          "pieces a call",
          "tasks",
          "work over critical path",
          "serial us a call",
          "building us",
          "pieces us");
  private final Markdown cores =
      new Markdown(
          "Simulated speed-up over serial execution",
          "workload",
          "cores",
          "dgcc",
          "2PL",
          "OCC",
          "MVCC",
          "dgcc over the best other",
          "2PL's aborts a call",
          "OCC's",
          "MVCC's");
  private final List<String> graphLines =
      new ArrayList<>(
          List.of(
              "workload,pieces a call,waves,work over critical path,serial us a call,building us,pieces us"));
  private final List<String> coreLines =
      new ArrayList<>(
          List.of("workload,cores,dgcc,2PL,OCC,MVCC,2PL aborts,OCC aborts,MVCC aborts"));

  SimulatedCores(Options options) {
    this.options = options;
  }

  void run(List<Workload> asked) throws IOException, InterruptedException {
    for (List<Workload> group :
        Options.byTables(asked.stream().flatMap(this::withMostSkew).toList())) {
      System.err.println("graphs of " + group.get(0).name());
      List<Simulation.Result> results =
          options
              .jvm(Paper.HEAP_GIGABYTES)
              .run(
                  new Simulation(
                      options.subject(Product.DGCC, null),
                      group,
                      options.timing(Product.DGCC, group.get(0))));
      for (int i = 0; i < group.size(); i++) {
        add(label(group.get(i)), results.get(i));
      }
    }
    graphs.print();
    cores.print();
    Files.write(options.output.resolve("graphs.csv"), graphLines);
    Files.write(options.output.resolve("cores.csv"), coreLines);
  }

  private Stream<Workload> withMostSkew(Workload workload) {
    return workload instanceof Ycsb usual
        ? Stream.<Workload>of(
                usual, new Ycsb(usual.rows(), Collections.max(options.thetas), usual.writeShare()))
            .distinct()
        : Stream.of(workload);
  }

  private String label(Workload workload) {
    return workload instanceof Ycsb ycsb && !ycsb.equals(options.ycsb(1))
        ? "ycsb at theta " + ycsb.theta()
        : workload.name();
  }

  private void add(String label, Simulation.Result result) {
    Double target = PARALLELISM_TARGETS.get(label);
    graphs.row(
        label,
        number(result.piecesPerCall()),
        number(result.tasks()),
        target == null
            ? number(result.parallelism()) + "x"
            : Markdown.atLeast(result.parallelism(), target),
        number(result.serialMicros()),
        number(result.buildMicros()),
        number(result.workMicros()));
    graphLines.add(
        line(
            label,
            List.of(
                result.piecesPerCall(),
                result.tasks(),
                result.parallelism(),
                result.serialMicros(),
                result.buildMicros(),
                result.workMicros())));
    for (Simulation.SpeedUps each : result.speedUps()) {
      List<Object> cells = new ArrayList<>(List.of(label, each.cores(), number(each.dgcc())));
      each.baselines().forEach(speedUp -> cells.add(number(speedUp)));
      cells.add(number(each.dgcc() / Collections.max(each.baselines())) + "x");
      each.aborts().forEach(aborts -> cells.add(number(aborts)));
      cores.row(cells.toArray());
      coreLines.add(
          line(
              label + "," + each.cores(),
              Iterables.concat(List.of(each.dgcc()), each.baselines(), each.aborts())));
    }
  }

  private static String line(String start, Iterable<Double> values) {
    StringBuilder line = new StringBuilder(start);
    values.forEach(value -> line.append(String.format(Locale.ROOT, ",%.3f", value)));
    return line.toString();
  }
}
