package io.dgcc.bench;

import static io.dgcc.bench.run.Markdown.number;

import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Race;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Trial;
import io.dgcc.bench.workload.Workload;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** dgcc against itself: whether the graph pays, and whether the batch limit tunes itself well. */
final class Settings {
  private static final List<Integer> FIXED_BATCHES = List.of(100, 500, 1_000, 4_000);
  private static final List<Integer> LATENCY_TARGETS_MILLIS = List.of(2, 20);
  private static final double PACED_SHARE = 0.5;

  private final Options options;
  private final Markdown execution =
      new Markdown(
          "Execution, pipelined",
          "workload",
          "serial/s",
          "graph/s",
          "auto/s",
          "graph over serial",
          "auto over serial");
  private final Markdown batches =
      new Markdown(
          "The batch limit, pipelined",
          "workload",
          "limit",
          "commits/s",
          "p99 us",
          "over the best fixed limit");
  private final Markdown latency =
      new Markdown(
          "The latency target, at half of the full rate",
          "workload",
          "latencyTarget ms",
          "offered/s",
          "commits/s",
          "p50 ms",
          "p99 ms");

  Settings(Options options) {
    this.options = options;
  }

  void run() throws IOException, InterruptedException {
    List<String> parts = options.parts("execution", "batch", "latency");
    for (Workload workload :
        options.workloads(Options.Name.TRANSFERS, Options.Name.YCSB, Options.Name.TPCC)) {
      if (parts.contains("execution")) {
        compareExecution(workload);
      }
      if (parts.contains("batch")) {
        compareBatches(workload);
      }
      if (parts.contains("latency")) {
        pace(workload);
      }
    }
    execution.print();
    batches.print();
    latency.print();
  }

  private void compareExecution(Workload workload) throws IOException, InterruptedException {
    List<Figures> all =
        race(workload, Trial.PIPELINED, Stream.of(";execution=serial", ";execution=graph", ""));
    double serial = all.get(0).rate();
    double graph = all.get(1).rate();
    double auto = all.get(2).rate();
    execution.row(
        workload.name(),
        number(serial),
        number(graph),
        number(auto),
        number(graph / serial) + "x",
        Markdown.atLeast(
            auto / serial, List.of("ycsb", "tpcc").contains(workload.name()) ? 1.4 : 0.95));
  }

  private void compareBatches(Workload workload) throws IOException, InterruptedException {
    List<Figures> all =
        race(
            workload,
            Trial.PIPELINED,
            Stream.concat(
                FIXED_BATCHES.stream().map(limit -> ";latencyTarget=0;maxBatch=" + limit),
                Stream.of("")));
    Figures tuned = all.get(FIXED_BATCHES.size());
    double best = 0;
    for (int i = 0; i < FIXED_BATCHES.size(); i++) {
      Figures fixed = all.get(i);
      best = Math.max(best, fixed.rate());
      batches.row(
          workload.name(),
          number(FIXED_BATCHES.get(i)),
          number(fixed.rate()),
          number(fixed.p99Micros()),
          "");
    }
    batches.row(
        workload.name(),
        "tuned",
        number(tuned.rate()),
        number(tuned.p99Micros()),
        Markdown.atLeast(tuned.rate() / best, 0.9));
  }

  private void pace(Workload workload) throws IOException, InterruptedException {
    double offered = race(workload, Trial.PIPELINED, Stream.of("")).get(0).rate() * PACED_SHARE;
    List<Figures> all =
        race(
            workload,
            new Trial(Mode.PIPELINED, 1, offered),
            LATENCY_TARGETS_MILLIS.stream().map(target -> ";latencyTarget=" + target));
    for (int i = 0; i < all.size(); i++) {
      Figures paced = all.get(i);
      latency.row(
          workload.name(),
          LATENCY_TARGETS_MILLIS.get(i),
          number(offered),
          number(paced.rate()),
          number(paced.p50Micros() / 1e3),
          number(paced.p99Micros() / 1e3));
    }
  }

  private List<Figures> race(Workload workload, Trial trial, Stream<String> settings)
      throws IOException, InterruptedException {
    Subject subject = options.subject(Product.DGCC, null);
    List<Race.Entrant> entrants =
        settings.map(each -> new Race.Entrant(subject.with(each), trial)).toList();
    return options.jvm(2).run(new Race(entrants, workload, options.timing(), options.window));
  }
}
