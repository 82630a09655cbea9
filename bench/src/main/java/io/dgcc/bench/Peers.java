package io.dgcc.bench;

import static io.dgcc.bench.run.Markdown.number;

import com.google.common.base.Preconditions;
import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Job;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Measurement;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Trial;
import io.dgcc.bench.workload.Transfers;
import io.dgcc.bench.workload.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** dgcc beside the other embedded databases, in memory or with every commit synced. */
final class Peers {
  /** One row of a table of ratios: some of dgcc's trials against the best of some of the peers'. */
  private record Match(
      String label, Predicate<Trial> ours, Predicate<Trial> theirs, Map<String, Double> targets) {
    static Match pipelined(Map<String, Double> targets) {
      return new Match(
          "pipelined from one thread",
          trial -> trial.mode() == Mode.PIPELINED,
          trial -> true,
          targets);
    }

    static Match blocking(int clients, Predicate<Trial> theirs, Map<String, Double> targets) {
      return new Match(
          clients + (clients == 1 ? " blocking client" : " blocking clients"),
          new Trial(Mode.PROCEDURES, clients, 0)::equals,
          theirs,
          targets);
    }

    static Match interactive(Map<String, Double> targets) {
      Predicate<Trial> statements = trial -> trial.mode() == Mode.STATEMENTS;
      return new Match("interactive statements", statements, statements, targets);
    }
  }

  private static final List<Match> IN_MEMORY =
      List.of(
          Match.pipelined(targets(20, 12, 10)),
          Match.blocking(1, trial -> true, targets(10, 5, 6)),
          Match.blocking(
              Options.CROWD, trial -> trial.clients() == Options.CROWD, targets(5, 5, 3)),
          Match.interactive(targets(1.5, 1.5, 2.5)));

  private static final List<Match> DURABLE =
      List.of(
          Match.pipelined(Map.of("transfers", 25.0, "tpcc", 10.0)),
          Match.blocking(1, trial -> true, Map.of("transfers", 1.0, "tpcc", 1.0)),
          Match.blocking(Options.CROWD, trial -> true, Map.of("transfers", 8.0)),
          Match.interactive(Map.of()));

  private final Options options;
  private final List<Measurement> results = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();
  private final @Nullable OtherBuild other;

  Peers(Options options) throws IOException {
    this.options = options;
    other = options.against == null ? null : new OtherBuild(options.against, options.jvm(1.5));
  }

  private static Map<String, Double> targets(double transfers, double ycsb, double tpcc) {
    return Map.of("transfers", transfers, "ycsb", ycsb, "tpcc", tpcc);
  }

  void inMemory() throws IOException, InterruptedException {
    List<Workload> workloads =
        options.workloads(
            Options.Name.TRANSFERS,
            Options.Name.TRANSFERS10,
            Options.Name.YCSB,
            Options.Name.TPCC,
            Options.Name.NEWORDER,
            Options.Name.PAYMENT);
    measure(workloads, options.products, false);
    report("In memory", workloads, IN_MEMORY);
  }

  void durable() throws IOException, InterruptedException {
    List<Workload> workloads = options.workloads(Options.Name.TRANSFERS, Options.Name.TPCC);
    measure(workloads, options.products.stream().filter(Product::syncsCommits).toList(), true);
    report("Every commit synced", workloads, DURABLE);
    Markdown cost =
        new Markdown(
            "The cost of durability, pipelined", "workload", "in memory/s", "synced/s", "ratio");
    for (Workload workload : workloads) {
      Measurement synced = best(workload, true, Trial.PIPELINED::equals);
      if (synced != null && workload instanceof Transfers) {
        Job job =
            options.job(
                options.subject(Product.DGCC, null), List.of(workload), List.of(Trial.PIPELINED));
        double rate = options.jvm(job).run(job).get(0).rate();
        cost.row(
            workload.name(),
            number(rate),
            number(synced.rate()),
            Markdown.atLeast(synced.rate() / rate, 0.5));
      }
    }
    cost.print();
  }

  private void measure(List<Workload> workloads, List<Product> products, boolean durable)
      throws IOException, InterruptedException {
    for (List<Workload> group : Options.byTables(workloads)) {
      for (Product product : products) {
        List<Trial> trials = options.trials(product);
        if (trials.isEmpty()) {
          continue;
        }
        try (Scratch files = durable ? Scratch.in(options.directory) : null) {
          Path ours = files == null ? null : files.path();
          Job job = options.job(options.subject(product, ours), group, trials);
          try {
            if (other != null && product == Product.DGCC) {
              Path theirs = ours == null ? null : ours.resolve("other");
              results.addAll(
                  other.race(job, options.job(options.subject(product, theirs), group, trials)));
            } else {
              results.addAll(options.jvm(job).run(job));
            }
          } catch (IOException e) {
            failures.add(group.get(0).name() + " on " + product);
          }
        }
      }
    }
  }

  private void report(String title, List<Workload> workloads, List<Match> matches)
      throws IOException {
    Markdown all =
        new Markdown(
            title + ": every trial",
            "workload",
            "system",
            "mode",
            "clients",
            "commits/s",
            "spread",
            "retries a commit",
            "refused",
            "p50 us",
            "p99 us");
    Markdown ratios =
        new Markdown(
            title + ": against the fastest peer",
            "workload",
            "dgcc's mode",
            "dgcc/s",
            "peer/s",
            "peer",
            "ratio");
    for (Workload workload : workloads) {
      results.stream()
          .filter(result -> result.workload().equals(workload.name()))
          .forEach(
              result -> {
                Figures figures = result.figures();
                all.row(
                    result.workload(),
                    result.subject(),
                    result.trial().mode(),
                    result.trial().clients(),
                    number(figures.rate()),
                    Markdown.percent(figures.spread()),
                    number(figures.retriesPerCommit()),
                    Markdown.percent(figures.refusedShare()),
                    number(figures.p50Micros()),
                    number(figures.p99Micros()));
              });
      for (Match match : matches) {
        Measurement ours = best(workload, true, match.ours());
        Measurement theirs = best(workload, false, match.theirs());
        if (ours != null && theirs != null) {
          double ratio = ours.rate() / theirs.rate();
          Double target = match.targets().get(workload.name());
          ratios.row(
              workload.name(),
              match.label(),
              number(ours.rate()),
              number(theirs.rate()),
              theirs.describe(),
              target == null ? number(ratio) + "x" : Markdown.atLeast(ratio, target));
        }
      }
    }
    all.print();
    ratios.print();
    if (other != null) {
      other.print();
    }
    if (!failures.isEmpty()) {
      throw new IOException(
          "These failed, and are missing from the tables: " + String.join(", ", failures));
    }
    Preconditions.checkArgument(!results.isEmpty(), "No system chosen offers a mode chosen");
  }

  private @Nullable Measurement best(Workload workload, boolean dgcc, Predicate<Trial> trials) {
    return results.stream()
        .filter(result -> result.workload().equals(workload.name()) && trials.test(result.trial()))
        .filter(result -> (result.subject().product() == Product.DGCC) == dgcc)
        .max(Comparator.comparingDouble(Measurement::rate))
        .orElse(null);
  }
}
