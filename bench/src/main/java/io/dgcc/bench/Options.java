package io.dgcc.bench;

import com.google.common.base.Preconditions;
import com.sun.management.OperatingSystemMXBean;
import io.dgcc.bench.paper.protocol.Protocol;
import io.dgcc.bench.run.Job;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.run.Trial;
import io.dgcc.bench.tatp.Tatp;
import io.dgcc.bench.tpcc.Tpcc;
import io.dgcc.bench.workload.FewAccounts;
import io.dgcc.bench.workload.SmallBank;
import io.dgcc.bench.workload.Transfers;
import io.dgcc.bench.workload.Workload;
import io.dgcc.bench.workload.Ycsb;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What every form of the benchmark can be scaled and narrowed by. */
public final class Options {
  static final int CROWD = 64;
  private static final int YCSB_ROWS = 100_000;
  private static final int CUSTOMERS = 20_000;
  private static final double SHORT_WARMUP_SECONDS = 1.5;

  /** TPC-C gives the JIT compiler several times the code of the other workloads. */
  private static final double TPCC_WARMUP_FACTOR = 3;

  private static final double GIGABYTE = 1 << 30;
  private static final double MOST_HEAP_PERCENT = 33;

  /** The workloads' names. */
  enum Name {
    TRANSFERS,
    TRANSFERS10,
    YCSB,
    TPCC,
    NEWORDER,
    PAYMENT,
    SMALLBANK,
    TATP
  }

  @Option(
      names = {"-s", "--seconds"},
      paramLabel = "<seconds>",
      description = "Length of a timed run (0.2; 1 for mixed; 2 for server and cluster).")
  private @Nullable Double askedSeconds;

  @Option(
      names = {"-r", "--repeats"},
      paramLabel = "<repeats>",
      description = "Timed runs of each trial (2; 3 for mixed; 6 with --against).")
  private @Nullable Integer askedRepeats;

  @Option(
      names = "--warmup",
      description =
          "Most seconds that a mode warms up in a JVM; it stops once the JIT compiler is quiet (1.5; in peers, durable and paper, from 1 for SQLite to 8 for dgcc and H2, and three times that for TPC-C).")
  @Nullable Double warmup;

  @Option(
      names = "--scale",
      description =
          "Size of the data: 1 is 100,000 YCSB rows, 20,000 customers of SmallBank and TATP, and TPC-C's full warehouse, which grows no further (${DEFAULT-VALUE}).")
  double scale = 1;

  @Option(
      names = {"-w", "--workload"},
      split = ",",
      paramLabel = "NAME",
      description =
          "Of transfers, transfers10, ycsb, tpcc, neworder, payment, smallbank, tatp (against peers, all but the last two).")
  List<Name> names = new ArrayList<>();

  @Option(
      names = "--system",
      split = ",",
      paramLabel = "NAME",
      description = "Of ${COMPLETION-CANDIDATES} (all but hsqldb-mvcc; duckdb only for queries).")
  List<Product> products = List.of(Product.DGCC, Product.H2, Product.HSQLDB, Product.SQLITE);

  @Option(
      names = {"-m", "--mode"},
      split = ",",
      paramLabel = "NAME",
      description = "Of ${COMPLETION-CANDIDATES} (all).")
  List<Mode> modes = List.of(Mode.values());

  @Option(
      names = {"-c", "--clients"},
      split = ",",
      paramLabel = "N",
      description = "Numbers of blocking clients to try (1,2,64; for PostgreSQL 1,2,4,8,16,64).")
  List<Integer> clients = List.of(1, 2, CROWD);

  @Option(
      names = "--threads",
      split = ",",
      paramLabel = "N",
      description = "Numbers of threads in the paper's sweeps (1 to 8).")
  List<Integer> threads = List.of(1, 2, 3, 4, 5, 6, 7, 8);

  @Option(
      names = "--theta",
      split = ",",
      paramLabel = "SKEW",
      description =
          "YCSB's skews in the paper's sweep; the greatest is simulated too (0,0.5,0.6,0.7,0.8,0.99).")
  List<Double> thetas = List.of(0.0, 0.5, 0.6, 0.7, 0.8, 0.99);

  @Option(
      names = "--window",
      description = "Most pipelined calls that are unanswered (${DEFAULT-VALUE}).")
  int window = 8_192;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "A setting for dgcc's URL.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--jvm",
      paramLabel = "OPTION",
      description = "An option for the measured JVMs, as in --jvm=-Xmx4g.")
  List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = "--dir",
      description = "Where durable databases are made and then removed (${DEFAULT-VALUE}).")
  Path directory = Path.of(System.getProperty("java.io.tmpdir"));

  @Option(
      names = "--out",
      description = "Where the paper's CSV files and charts go (${DEFAULT-VALUE}).")
  Path output = Path.of("target", "paper");

  @Option(
      names = "--against",
      paramLabel = "JAR",
      description =
          "Another build's dgcc.jar, which takes turns with this build in the forms peers and durable. Add --system dgcc to leave the peers out.")
  @Nullable Path against;

  @Option(
      names = "--part",
      split = ",",
      paramLabel = "NAME",
      description = "Only these parts of a form that has parts.")
  List<String> parts = new ArrayList<>();

  double seconds;
  int repeats;

  /** Checks the options. A form's usual runs stand where the command line chose none. */
  void settle(double usualSeconds, int usualRepeats) {
    seconds = askedSeconds == null ? usualSeconds : askedSeconds;
    repeats = askedRepeats == null ? usualRepeats : askedRepeats;
    Preconditions.checkArgument(
        seconds > 0 && scale > 0 && repeats > 0 && window > 0,
        "--seconds, --scale, --repeats and --window must be above 0");
    Preconditions.checkArgument(warmup == null || warmup >= 0, "--warmup must not be negative");
    Preconditions.checkArgument(
        against == null || products.contains(Product.DGCC), "--against needs dgcc in --system");
    Preconditions.checkArgument(
        thetas.stream().allMatch(theta -> theta >= 0 && theta < 1),
        "--theta must be at least 0 and below 1");
    Preconditions.checkArgument(Collections.min(clients) > 0, "--clients must be above 0");
    Preconditions.checkArgument(
        Collections.min(threads) > 0 && Collections.max(threads) <= Protocol.MOST_THREADS,
        "--threads must be from 1 to %s",
        Protocol.MOST_THREADS);
  }

  /** The parts asked for, of those that a form has. */
  List<String> parts(String... known) {
    Preconditions.checkArgument(
        List.of(known).containsAll(parts), "--part must be of %s", String.join(", ", known));
    return parts.isEmpty() ? List.of(known) : parts;
  }

  Timing timing() {
    return timing(SHORT_WARMUP_SECONDS);
  }

  Timing timing(Product product, Workload workload) {
    return timing(product.warmupSeconds() * (workload instanceof Tpcc ? TPCC_WARMUP_FACTOR : 1));
  }

  private Timing timing(double usualWarmup) {
    return new Timing(warmup == null ? usualWarmup : warmup, seconds, repeats);
  }

  String warmupText() {
    return warmup == null ? "the usual warm-up" : "up to " + warmup + " s of warm-up";
  }

  Ycsb ycsb(double factor) {
    return new Ycsb(Math.max(100, (int) (YCSB_ROWS * scale * factor)), 0.8, 0.5);
  }

  private int customers() {
    return Math.max(100, (int) (CUSTOMERS * scale));
  }

  /** The workloads asked for, or else the usual ones of a form. */
  List<Workload> workloads(Name... usual) {
    return (names.isEmpty() ? List.of(usual) : names)
        .stream().distinct().sorted().map(this::workload).toList();
  }

  private Workload workload(Name name) {
    return switch (name) {
      case TRANSFERS -> new Transfers(10_000);
      case TRANSFERS10 -> new FewAccounts(10);
      case SMALLBANK -> new SmallBank(customers());
      case TATP -> new Tatp(customers());
      case YCSB -> ycsb(1);
      case TPCC -> new Tpcc(Tpcc.Mix.STANDARD, Math.min(1, scale));
      case NEWORDER -> new Tpcc(Tpcc.Mix.NEW_ORDER, Math.min(1, scale));
      case PAYMENT -> new Tpcc(Tpcc.Mix.PAYMENT, Math.min(1, scale));
    };
  }

  /** Groups the workloads that share their tables. */
  static Collection<List<Workload>> byTables(List<Workload> workloads) {
    return workloads.stream()
        .collect(Collectors.groupingBy(Workload::script, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  List<Trial> trials(Product product) {
    List<Trial> trials = new ArrayList<>();
    for (Mode mode : modes) {
      if (product.offers(mode)) {
        (mode == Mode.PIPELINED ? List.of(1) : clients)
            .forEach(count -> trials.add(new Trial(mode, count, 0)));
      }
    }
    return trials;
  }

  Job job(Subject subject, List<Workload> workloads, List<Trial> trials) {
    return new Job(subject, workloads, trials, timing(subject.product(), workloads.get(0)), window);
  }

  String urlSettings() {
    return settings.stream().map(setting -> ";" + setting).collect(Collectors.joining());
  }

  Subject subject(Product product, @Nullable Path files) {
    String tail = product == Product.DGCC ? urlSettings() : "";
    return new Subject(product, tail, files == null ? null : files.toAbsolutePath().toString());
  }

  Jvm jvm() {
    return jvm(1);
  }

  /** With room for large or growing tables, if the job has them on the heap. */
  Jvm jvm(Job job) {
    Workload first = job.workloads().get(0);
    boolean large = first instanceof Tpcc || first instanceof Ycsb || first instanceof Transfers;
    return jvm(large && job.subject().product() != Product.SQLITE ? 1.5 : 1);
  }

  /**
   * The heap's pages are touched before the timed runs. It grows only when it is full, since
   * touching more would stall a run: left to itself, G1 adds a gigabyte in one pause.
   */
  Jvm jvm(double gigabytes) {
    long memory =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    // Unlike -Xms, a share yields to a smaller -Xmx.
    double firstPercent = Math.min(MOST_HEAP_PERCENT, 100 * gigabytes * GIGABYTE / memory);
    List<String> all =
        new ArrayList<>(
            List.of(
                "-Xmn512m",
                String.format(Locale.ROOT, "-XX:InitialRAMPercentage=%.3f", firstPercent),
                "-XX:MaxRAMPercentage=" + MOST_HEAP_PERCENT,
                "-XX:+AlwaysPreTouch",
                "-XX:+UnlockExperimentalVMOptions",
                "-XX:G1ExpandByPercentOfAvailable=0",
                "-XX:MinHeapFreeRatio=0",
                "-XX:MaxHeapFreeRatio=100"));
    all.addAll(jvmOptions);
    return new Jvm(all);
  }
}
