package io.dgcc.bench;

import static io.dgcc.bench.run.Markdown.number;

import io.dgcc.bench.run.Job;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Measurement;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Trial;
import io.dgcc.bench.workload.Transfers;
import io.dgcc.bench.workload.Workload;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;

/** How much heap the data takes, and how memory and speed follow the number of rows. */
final class Footprint {
  private static final int CHURN_ROUNDS = 12;

  private final Options options;

  Footprint(Options options) {
    this.options = options;
  }

  void run() throws IOException, InterruptedException {
    for (String part : options.parts("heap", "growth", "churn")) {
      switch (part) {
        case "heap" -> heap();
        case "growth" -> growth();
        default -> churn();
      }
    }
  }

  private void heap() throws IOException, InterruptedException {
    Markdown table = new Markdown("Heap for the same rows", "rows", "dgcc MB", "H2 MB", "ratio");
    for (Workload asked :
        options.workloads(Options.Name.TRANSFERS, Options.Name.YCSB, Options.Name.TPCC)) {
      Workload workload =
          asked instanceof Transfers ? new Transfers(options.ycsb(5).rows()) : asked;
      System.err.println("heap of " + workload);
      double ours = options.jvm().run(new Heap(options.subject(Product.DGCC, null), workload));
      double theirs = options.jvm().run(new Heap(options.subject(Product.H2, null), workload));
      table.row(workload, number(ours), number(theirs), Markdown.atMost(ours / theirs, 0.5));
    }
    table.print();
  }

  private void growth() throws IOException, InterruptedException {
    Subject subject = options.subject(Product.DGCC, null);
    List<Measurement> sizes =
        options
            .jvm()
            .run(
                new Growth(
                    options.job(subject, List.of(options.ycsb(1)), List.of(Trial.PIPELINED)),
                    options.job(subject, List.of(options.ycsb(10)), List.of(Trial.PIPELINED))));
    Measurement small = sizes.get(0);
    Measurement large = sizes.get(1);
    Markdown table =
        new Markdown(
            "Ten times the rows, YCSB",
            "",
            number(options.ycsb(1).rows()) + " rows",
            number(options.ycsb(10).rows()) + " rows",
            "ratio");
    table.row(
        "pipelined commits/s",
        number(small.rate()),
        number(large.rate()),
        Markdown.atLeast(large.rate() / small.rate(), 0.5));
    table.row(
        "load time, s",
        number(small.loadSeconds()),
        number(large.loadSeconds()),
        number(large.loadSeconds() / small.loadSeconds()) + "x");
    table.print();
  }

  private void churn() throws IOException, InterruptedException {
    int rows = options.ycsb(1).rows();
    List<Double> megabytes =
        options.jvm().run(new Churn(options.subject(Product.DGCC, null), rows, CHURN_ROUNDS));
    Markdown table =
        new Markdown(
            "Heap while " + number(rows) + " rows are replaced and updated", "after", "MB");
    table.row("loading", number(megabytes.get(0)));
    for (int round : List.of(1, 2, CHURN_ROUNDS / 2, CHURN_ROUNDS)) {
      table.row("round " + round, number(megabytes.get(round)));
    }
    table.row("deleting nine rows in ten", number(megabytes.get(CHURN_ROUNDS + 1)));
    table.print();
  }

  /** The heap that a loaded database adds to a JVM that has used the product already. */
  private record Heap(Subject subject, Workload workload) implements Jvm.Task<Double> {
    @Override
    public Double call() throws SQLException {
      new Rig(subject, new Transfers(10)).close();
      double before = Jvm.liveMegabytes();
      try (Rig rig = new Rig(subject, workload)) {
        double after = Jvm.liveMegabytes();
        rig.check(workload);
        return after - before;
      }
    }
  }

  /** Loads once more at first, so that neither load time includes the JVM's warming up. */
  private record Growth(Job small, Job large) implements Jvm.Task<List<Measurement>> {
    @Override
    public List<Measurement> call() throws SQLException {
      new Rig(small.subject(), small.workloads().get(0)).close();
      return List.of(small.call().get(0), large.call().get(0));
    }
  }
}
