package io.dgcc.bench;

import static io.dgcc.bench.run.Markdown.number;

import com.google.common.base.Preconditions;
import io.dgcc.bench.mixed.BesideReaders;
import io.dgcc.bench.mixed.BesideTransaction;
import io.dgcc.bench.mixed.Crowd;
import io.dgcc.bench.mixed.KeptVersions;
import io.dgcc.bench.mixed.SecondClient;
import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.workload.Accounts;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What readers, writers and open transactions cost each other, in dgcc and in H2. */
final class Mixed {
  private static final int ACCOUNTS = 1_000_000;
  private static final int HOT_ACCOUNTS = 10;
  private static final int ROUNDS = 4;
  private static final int WRITES_PER_ROUND = 1_000_000;
  private static final int THREADS = 4_000;

  /** The most that the heap may grow after the first round and still count as level. */
  private static final double LEVEL = 1.1;

  private final Options options;
  private final Accounts accounts;
  private final List<Subject> subjects;

  Mixed(Options options) {
    this.options = options;
    accounts = new Accounts(scaled(ACCOUNTS));
    subjects =
        Stream.of(Product.DGCC, Product.H2)
            .filter(options.products::contains)
            .map(product -> options.subject(product, null))
            .toList();
    Preconditions.checkArgument(!subjects.isEmpty(), "--system must include dgcc or h2");
  }

  void run() throws IOException, InterruptedException {
    for (String part :
        options.parts("readers", "memory", "reads", "transfers", "pipelined", "crowd")) {
      System.err.println("mixed: " + part);
      switch (part) {
        case "readers" -> readers();
        case "memory" -> memory();
        case "reads" -> secondClient("Point reads", SecondClient.Kind.READS, 1.6);
        case "transfers" -> secondClient("Interactive transfers", SecondClient.Kind.TRANSFERS, 1.2);
        case "pipelined" -> pipelined();
        default -> crowd();
      }
    }
  }

  private void readers() throws IOException, InterruptedException {
    Markdown table =
        new Markdown(
            "One blocking client's transfers beside a reader" + onAccounts(),
            "system",
            "mode",
            "alone/s",
            "beside a report/s",
            "reports/s",
            "keeps",
            "beside an idle snapshot/s",
            "keeps");
    for (Subject subject : subjects) {
      List<Mode> modes =
          options.modes.stream()
              .filter(mode -> mode != Mode.PIPELINED && subject.product().offers(mode))
              .toList();
      for (BesideReaders.Rates rates :
          options.jvm().run(new BesideReaders(subject, accounts, modes, options.timing()))) {
        table.row(
            subject,
            rates.mode(),
            number(rates.alone()),
            number(rates.besideReport()),
            number(rates.reports()),
            atLeast(subject, rates.besideReport() / rates.alone(), 0.6),
            number(rates.besideSnapshot()),
            atLeast(subject, rates.besideSnapshot() / rates.alone(), 0.8));
      }
    }
    table.print();
  }

  private void memory() throws IOException, InterruptedException {
    Markdown table =
        new Markdown(
            "Memory under an idle snapshot, while " + HOT_ACCOUNTS + " rows are written",
            "system",
            "writes",
            "heap MB",
            "USED_BYTES",
            "VERSION_BYTES",
            "heap over the first round's");
    // A small table, which would not hide the versions.
    Accounts hot = new Accounts(scaled(ACCOUNTS / 100), HOT_ACCOUNTS);
    for (Subject subject : subjects) {
      List<KeptVersions.Reading> readings =
          options.jvm().run(new KeptVersions(subject, hot, ROUNDS, scaled(WRITES_PER_ROUND)));
      for (int round = 0; round < readings.size(); round++) {
        KeptVersions.Reading reading = readings.get(round);
        String growth = "";
        if (round > 1) {
          double ratio = reading.heapMegabytes() / readings.get(1).heapMegabytes();
          growth = hasTargets(subject) ? Markdown.atMost(ratio, LEVEL) : number(ratio) + "x";
        }
        table.row(
            subject,
            number((double) reading.writes()),
            number(reading.heapMegabytes()),
            bytes(reading, "USED_BYTES"),
            bytes(reading, "VERSION_BYTES"),
            growth);
      }
      if (readings.size() <= ROUNDS) {
        table.row(subject, "the writer stalled", "", "", "", hasTargets(subject) ? "MISSED" : "");
      }
    }
    table.print();
  }

  private static String bytes(KeptVersions.Reading reading, String column) {
    Long bytes = reading.bytes().get(column);
    return bytes == null ? "" : String.format(Locale.ROOT, "%,d", bytes);
  }

  private void secondClient(String title, SecondClient.Kind kind, double target)
      throws IOException, InterruptedException {
    Markdown table =
        new Markdown(
            title + onAccounts(), "system", "1 client/s", "2 clients/s", "2 clients over 1");
    for (Subject subject : subjects) {
      List<Figures> figures =
          options.jvm().run(new SecondClient(subject, accounts, kind, options.timing()));
      double one = figures.get(0).rate();
      double two = figures.get(1).rate();
      table.row(subject, number(one), number(two), atLeast(subject, two / one, target));
    }
    table.print();
  }

  private void pipelined() throws IOException, InterruptedException {
    if (!options.products.contains(Product.DGCC)) {
      return;
    }
    Markdown table =
        new Markdown(
            "Pipelined transfers beside an open transaction" + onAccounts(),
            "system",
            "alone/s",
            "batches as graphs",
            "beside it/s",
            "batches as graphs",
            "keeps");
    Subject usual = options.subject(Product.DGCC, null);
    for (Subject subject : List.of(usual, usual.with(";execution=graph"))) {
      List<BesideTransaction.Rate> rates =
          options
              .jvm()
              .run(new BesideTransaction(subject, accounts, options.timing(), options.window));
      BesideTransaction.Rate alone = rates.get(0);
      BesideTransaction.Rate beside = rates.get(1);
      table.row(
          subject,
          number(alone.calls()),
          Markdown.percent(alone.graphShare()),
          number(beside.calls()),
          Markdown.percent(beside.graphShare()),
          Markdown.atLeast(beside.calls() / alone.calls(), 0.9));
    }
    table.print();
  }

  private void crowd() throws IOException, InterruptedException {
    int threads = Math.min(THREADS, scaled(THREADS));
    Markdown table =
        new Markdown(
            String.format(
                Locale.ROOT,
                "%,d %s threads on %d rows, one in %d sleeping 1 ms before its commit",
                threads,
                Crowd.isVirtual() ? "virtual" : "platform",
                Crowd.ROWS,
                Crowd.ONE_SLEEPER_IN),
            "system",
            "run",
            "commits",
            "failures",
            "unfinished",
            "seconds");
    // By default H2 refuses more than 255 open transactions.
    Jvm jvm = options.jvm().withOption("-Dh2.maxOpenTransactions=" + (threads + 1));
    for (Subject subject : subjects) {
      int run = 0;
      for (Crowd.Outcome outcome : jvm.run(new Crowd(subject, threads, options.repeats))) {
        String verdict = outcome.commits() == threads ? " (all: met)" : " (all: MISSED)";
        table.row(
            subject,
            ++run,
            outcome.commits() + (hasTargets(subject) ? verdict : ""),
            outcome.failures(),
            outcome.unfinished(),
            number(outcome.seconds()));
      }
    }
    table.print();
  }

  private int scaled(int size) {
    return Math.max(100, (int) (size * options.scale));
  }

  private String onAccounts() {
    return ", " + number(accounts.count()) + " accounts";
  }

  private static boolean hasTargets(Subject subject) {
    return subject.product() == Product.DGCC;
  }

  private static String atLeast(Subject subject, double ratio, double target) {
    return hasTargets(subject) ? Markdown.atLeast(ratio, target) : number(ratio) + "x";
  }
}
