package io.dgcc.testsuite.bench;

import static io.dgcc.testsuite.bench.run.Markdown.number;

import io.dgcc.testsuite.bench.run.Figures;
import io.dgcc.testsuite.bench.run.Markdown;
import io.dgcc.testsuite.bench.run.Mode;
import io.dgcc.testsuite.bench.run.Product;
import io.dgcc.testsuite.bench.run.Trial;
import io.dgcc.testsuite.bench.workload.Workload;
import io.dgcc.testsuite.bench.workload.Ycsb;
import java.io.IOException;
import java.util.List;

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
      Figures usual = measure(workload, "", Trial.PIPELINED);
      if (parts.contains("execution")) {
        compareExecution(workload, usual.rate());
      }
      if (parts.contains("batch")) {
        compareBatches(workload, usual);
      }
      if (parts.contains("latency")) {
        pace(workload, usual.rate() * PACED_SHARE);
      }
    }
    execution.print();
    batches.print();
    latency.print();
  }

  private void compareExecution(Workload workload, double auto)
      throws IOException, InterruptedException {
    double serial = measure(workload, ";execution=serial", Trial.PIPELINED).rate();
    double graph = measure(workload, ";execution=graph", Trial.PIPELINED).rate();
    execution.row(
        workload.name(),
        number(serial),
        number(graph),
        number(auto),
        workload instanceof Ycsb
            ? Markdown.atLeast(graph / serial, 1.3)
            : number(graph / serial) + "x",
        Markdown.atLeast(auto / serial, 0.95));
  }

  private void compareBatches(Workload workload, Figures tuned)
      throws IOException, InterruptedException {
    double best = 0;
    for (int limit : FIXED_BATCHES) {
      Figures fixed = measure(workload, ";latencyTarget=0;maxBatch=" + limit, Trial.PIPELINED);
      best = Math.max(best, fixed.rate());
      batches.row(
          workload.name(), number(limit), number(fixed.rate()), number(fixed.p99Micros()), "");
    }
    batches.row(
        workload.name(),
        "tuned",
        number(tuned.rate()),
        number(tuned.p99Micros()),
        Markdown.atLeast(tuned.rate() / best, 0.9));
  }

  private void pace(Workload workload, double offered) throws IOException, InterruptedException {
    for (int target : LATENCY_TARGETS_MILLIS) {
      Figures paced =
          measure(workload, ";latencyTarget=" + target, new Trial(Mode.PIPELINED, 1, offered));
      latency.row(
          workload.name(),
          target,
          number(offered),
          number(paced.rate()),
          number(paced.p50Micros() / 1e3),
          number(paced.p99Micros() / 1e3));
    }
  }

  private Figures measure(Workload workload, String settings, Trial trial)
      throws IOException, InterruptedException {
    return options
        .jvm()
        .run(
            options.job(
                options.subject(Product.DGCC, null).with(settings),
                List.of(workload),
                List.of(trial)))
        .get(0)
        .figures();
  }
}
