package io.dgcc.bench;

import com.google.common.base.Preconditions;
import io.dgcc.bench.run.Product;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The entry point of {@code dgcc bench}. */
@Command(
    name = "dgcc bench",
    sortOptions = false,
    usageHelpWidth = 100,
    description =
        "Measures dgcc beside H2, HSQLDB and SQLite, and prints Markdown tables. Progress goes to standard error.",
    footer = {
      "%nForms:",
      "  peers      in memory, in every mode, against the fastest peer (the default)",
      "  durable    with every commit synced",
      "  mixed      readers, writers and open transactions beside each other, against H2;",
      "             parts: readers, memory, reads, transfers, pipelined, crowd",
      "  queries    an application's queries and TPC-H's, against the fastest peer of each, with",
      "             DuckDB as the limit; parts: application, tpch",
      "  server     pgbench against a PostgreSQL that it starts, and dgcc's driver over TCP;",
      "             parts: call, script, select, transfers",
      "  cluster    three nodes, against one server and PostgreSQL with a synchronous standby;",
      "             parts: transfers, postgresql, failover, catchup (--scale 1 is a gigabyte)",
      "  recovery   parts: replay, checkpoint",
      "  engine     dgcc's settings side by side; parts: execution, batch, latency",
      "  footprint  parts: heap, growth, churn",
      "  startup    from JVM start to the first answer, against H2",
      "  script     15,000 inserts with literals, against H2",
      "  schema     ten times the tables, from creation to dropping; parts: chain, star",
      "  paper      against 2PL, OCC and MVCC; parts: theta, ratio, threads, batch, graphs",
    })
public final class Bench implements Callable<Integer> {
  private static final double SHORT_RUN_SECONDS = 0.2;

  private enum Form {
    PEERS,
    DURABLE,
    MIXED,
    QUERIES,
    SERVER,
    CLUSTER,
    RECOVERY,
    ENGINE,
    FOOTPRINT,
    STARTUP,
    SCRIPT,
    SCHEMA,
    PAPER
  }

  @Parameters(arity = "0..1", paramLabel = "FORM", description = "What to measure; see below.")
  private Form form = Form.PEERS;

  @Mixin private Options options = new Options();

  @Mixin private Queries queries = new Queries();

  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this text.")
  boolean help;

  public static void main(String[] arguments) {
    System.exit(run(arguments));
  }

  static int run(String... arguments) {
    return new CommandLine(new Bench())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (!(failure instanceof IllegalArgumentException
                  || failure instanceof IOException)) {
                throw failure;
              }
              command
                  .getErr()
                  .println(
                      "dgcc bench: "
                          + (failure instanceof FileSystemException
                              ? failure
                              : failure.getMessage()));
              return failure instanceof IOException ? 1 : 2;
            })
        .execute(arguments);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (options.against != null) {
      Preconditions.checkArgument(
          form == Form.PEERS || form == Form.DURABLE,
          "--against is for the forms peers and durable");
      // Builds differ by less than products do, so it takes more turns to tell them apart.
      options.settle(SHORT_RUN_SECONDS, 6);
    } else if (form == Form.MIXED) {
      // A run must outlast several reports.
      options.settle(1, 3);
    } else if (form == Form.SERVER) {
      options.settle(2, 2);
      options.warmup = Objects.requireNonNullElse(options.warmup, Served.WARMUP_SECONDS);
    } else if (form == Form.CLUSTER) {
      options.settle(2, 2);
      options.warmup = Objects.requireNonNullElse(options.warmup, Clustered.WARMUP_SECONDS);
    } else if (form == Form.QUERIES) {
      options.settle(0.06, 3);
      options.warmup = Objects.requireNonNullElse(options.warmup, Queries.WARMUP_SECONDS);
      if (!isGiven("--system")) {
        options.products =
            Stream.concat(options.products.stream(), Stream.of(Product.DUCKDB)).toList();
      }
    } else {
      options.settle(SHORT_RUN_SECONDS, 2);
    }
    Preconditions.checkArgument(
        form == Form.QUERIES || !options.products.contains(Product.DUCKDB),
        "--system duckdb is for the form queries");
    switch (form) {
      case PEERS -> new Peers(options).inMemory();
      case DURABLE -> new Peers(options).durable();
      case MIXED -> new Mixed(options).run();
      case QUERIES -> queries.run(options);
      case SERVER -> new Served(options, isGiven("--clients")).run();
      case CLUSTER -> new Clustered(options, isGiven("--clients")).run();
      case RECOVERY -> new Recovery(options).run();
      case ENGINE -> new Settings(options).run();
      case FOOTPRINT -> new Footprint(options).run();
      case STARTUP -> new ColdStart(options).startup();
      case SCHEMA -> new SchemaGrowth(options).run();
      case PAPER -> new Paper(options).run();
      case SCRIPT -> new ColdStart(options).script();
    }
    System.out.printf(
        Locale.ROOT,
        "%nJava %s, %s %s, %d cores; %d runs of %s s after %s, scale %s.%n",
        Runtime.version(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        options.repeats,
        options.seconds,
        options.warmupText(),
        options.scale);
    return 0;
  }

  private boolean isGiven(String option) {
    return Objects.requireNonNull(spec).commandLine().getParseResult().hasMatchedOption(option);
  }
}
