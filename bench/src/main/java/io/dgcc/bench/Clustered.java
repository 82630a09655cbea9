package io.dgcc.bench;

import io.dgcc.bench.run.BlockingClients;
import io.dgcc.bench.run.Caller;
import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.server.DgccCluster;
import io.dgcc.bench.server.DgccServer;
import io.dgcc.bench.server.Endpoint;
import io.dgcc.bench.server.PipelinedTransfers;
import io.dgcc.bench.server.Postgres;
import io.dgcc.bench.server.PostgresTransfers;
import io.dgcc.bench.workload.Statements;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** {@code dgcc bench cluster}: three nodes and their client on this machine. */
final class Clustered {
  /** Four JVMs compile at once. */
  static final double WARMUP_SECONDS = 15;

  private static final double HEAP_GIGABYTES = 1.5;
  private static final double MOST_RESUME_SECONDS = 3;
  private static final int DEATHS = 3;
  private static final int ROW_BYTES = 1_000;
  private static final int ROWS_AT_ONCE = 10_000;

  private final Options options;
  private final List<Integer> clients;
  private final double warmup;
  private final Markdown rates =
      new Markdown(
          "Transfers, every commit synced",
          "system",
          "commits a second",
          "at",
          "the cluster's is",
          "CPU µs a commit",
          "one client's p50 µs",
          "p99 µs");
  private final Markdown faults = new Markdown("Faults", "fault", "until", "seconds");

  Clustered(Options options, boolean clientsGiven) {
    this.options = options;
    clients = clientsGiven ? options.clients : Served.CLIENTS;
    warmup = Objects.requireNonNullElse(options.warmup, WARMUP_SECONDS);
  }

  void run() throws IOException, InterruptedException {
    List<String> parts = options.parts("transfers", "postgresql", "failover", "catchup");
    try {
      Double rate = null;
      if (parts.contains("transfers") || parts.contains("failover")) {
        try (Scratch scratch = Scratch.in(options.directory);
            DgccCluster cluster =
                new DgccCluster(
                    options.jvm(HEAP_GIGABYTES), scratch.path(), options.urlSettings())) {
          cluster.startAll();
          if (parts.contains("transfers")) {
            rate = together(cluster);
          }
          if (parts.contains("failover")) {
            failover(cluster);
          }
        }
      }
      if (rate != null) {
        alone(rate);
      }
      if (parts.contains("postgresql")) {
        postgres(rate);
      }
      if (parts.contains("catchup")) {
        catchUp();
      }
    } catch (SQLException e) {
      throw new IOException(e.getMessage(), e);
    } finally {
      rates.print();
      faults.print();
    }
  }

  private PipelinedTransfers.Result transfers(String url, List<Long> servers, double warmupSeconds)
      throws IOException, InterruptedException {
    List<Integer> windows = List.of(options.window, 4 * options.window, 16 * options.window);
    return options
        .jvm(HEAP_GIGABYTES)
        .run(
            new PipelinedTransfers(
                url, windows, servers, warmupSeconds, options.seconds, options.repeats));
  }

  private Figures latency(String url) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      Load client =
          new BlockingClients(
              List.of(Caller.ofProcedures(connection, PipelinedTransfers.WORKLOAD)),
              () -> PipelinedTransfers.WORKLOAD.requests(2));
      // Small entries take other paths than full ones, which must be compiled too.
      client.run(warmup / 3);
      return Figures.of(List.of(client.run(options.seconds)));
    }
  }

  private double together(DgccCluster cluster)
      throws IOException, InterruptedException, SQLException {
    System.err.println("three nodes");
    int leader = cluster.leader();
    PipelinedTransfers.Result result =
        transfers(
            cluster.url(),
            IntStream.range(0, DgccCluster.NODES)
                .mapToObj(i -> cluster.pid((leader + i) % DgccCluster.NODES))
                .toList(),
            warmup);
    row(
        "three nodes",
        result,
        "",
        "leader %s, followers %s and %s, client %s",
        latency(cluster.url()));
    return result.rate();
  }

  private void alone(double clusterRate) throws IOException, InterruptedException, SQLException {
    System.err.println("one server");
    try (Scratch scratch = Scratch.in(options.directory);
        DgccServer server =
            new DgccServer(
                options.jvm(HEAP_GIGABYTES),
                "jdbc:dgcc:file:" + scratch.path().toAbsolutePath() + options.urlSettings())) {
      PipelinedTransfers.Result result =
          transfers(server.url(), List.of(server.pid()), Math.min(warmup, Served.WARMUP_SECONDS));
      row(
          "one server",
          result,
          Markdown.atLeast(clusterRate / result.rate(), 0.2),
          "server %s, client %s",
          latency(server.url()));
    }
  }

  private void row(
      String system,
      PipelinedTransfers.Result result,
      String ratio,
      String cpuForm,
      Figures blocking) {
    rates.row(
        system,
        Markdown.number(result.rate()),
        Markdown.number(result.window()) + " unanswered",
        ratio,
        cpuForm.formatted(result.cpuMicros().stream().map(Markdown::number).toArray()),
        Markdown.number(blocking.p50Micros()),
        Markdown.number(blocking.p99Micros()));
  }

  private void postgres(@Nullable Double clusterRate) throws IOException, InterruptedException {
    System.err.println("PostgreSQL");
    try (Scratch first = Scratch.in(options.directory.toAbsolutePath());
        Scratch second = Scratch.in(options.directory.toAbsolutePath());
        Postgres primary = new Postgres(first.path());
        Postgres standby = primary.standby(second.path())) {
      Endpoint server = primary.endpoint();
      PostgresTransfers transfers = new PostgresTransfers(server, first.path());
      for (boolean withFee : List.of(true, false)) {
        List<String> script = transfers.script(withFee);
        int best = Served.bestClients(server, script, false, clients);
        double rate =
            server.pgbench(script, false, best, (int) Math.ceil(options.seconds * options.repeats));
        transfers.check();
        rates.row(
            withFee
                ? standby.version() + " with a synchronous standby"
                : "the same, spared the fee's hot row",
            Markdown.number(rate),
            best + " clients",
            clusterRate == null ? "" : Markdown.atLeast(clusterRate / rate, 20),
            "",
            "",
            "");
      }
    }
  }

  private void failover(DgccCluster cluster)
      throws IOException, InterruptedException, SQLException {
    System.err.println("deaths of the leader");
    List<Double> waits = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(cluster.url());
        Statement statement = connection.createStatement()) {
      // Each restart then loads little.
      statement.execute(
          "DROP TABLE IF EXISTS journal CASCADE; CREATE TABLE beat AS SELECT 0 n; CHECKPOINT");
      for (int death = 0; death < DEATHS; death++) {
        int leader = cluster.leader();
        statement.execute("UPDATE beat SET n = n + 1");
        long start = System.nanoTime();
        cluster.kill(leader);
        statement.execute("UPDATE beat SET n = n + 1");
        waits.add((System.nanoTime() - start) / 1e9);
        if (death < DEATHS - 1) {
          cluster.start(leader);
          cluster.awaitCurrent(leader);
        }
      }
      new Statements(connection).expect(2 * DEATHS, "SELECT n FROM beat");
    }
    faults.row(
        "kill -9 of the leader",
        "a write is answered",
        String.join(", ", waits.stream().map(Markdown::number).toList())
            + " (at most "
            + (int) MOST_RESUME_SECONDS
            + (waits.stream().allMatch(wait -> wait <= MOST_RESUME_SECONDS)
                ? ": met)"
                : ": MISSED)"));
  }

  private void catchUp() throws IOException, InterruptedException, SQLException {
    System.err.println("catching up");
    int rounds = (int) Math.ceil(options.scale * 1e9 / ROW_BYTES / ROWS_AT_ONCE);
    try (Scratch scratch = Scratch.in(options.directory);
        DgccCluster cluster =
            new DgccCluster(
                options.jvm(HEAP_GIGABYTES),
                scratch.path(),
                ";checkpointSize=64G" + options.urlSettings())) {
      cluster.startAll();
      int wiped = (cluster.leader() + 1) % DgccCluster.NODES;
      cluster.wipe(wiped);
      try (Connection connection = DriverManager.getConnection(cluster.url());
          Statement statement = connection.createStatement()) {
        statement.execute("CREATE TABLE bulk (id INT PRIMARY KEY, pad VARCHAR)");
        for (int round = 0; round < rounds; round++) {
          statement.execute(
              "INSERT INTO bulk SELECT x, REPEAT(CAST(1000000000 + x AS VARCHAR), %d) FROM SYSTEM_RANGE(%d, %d)"
                  .formatted(ROW_BYTES / 10, round * ROWS_AT_ONCE + 1, (round + 1) * ROWS_AT_ONCE));
        }
        statement.execute("CHECKPOINT");
      }
      long start = System.nanoTime();
      cluster.start(wiped);
      cluster.awaitCurrent(wiped);
      double seconds = (System.nanoTime() - start) / 1e9;
      try (Connection connection = DriverManager.getConnection(cluster.url(wiped, "current"))) {
        new Statements(connection)
            .expect((long) rounds * ROWS_AT_ONCE, "SELECT COUNT(*) FROM bulk");
      }
      faults.row(
          "a wiped node, with "
              + Markdown.number(rounds * 1e-6 * ROWS_AT_ONCE * ROW_BYTES)
              + " MB of rows",
          "it serves a current read, from the start of its JVM",
          Markdown.number(seconds));
    }
  }
}
