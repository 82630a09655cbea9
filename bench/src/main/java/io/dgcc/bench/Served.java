package io.dgcc.bench;

import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.server.DgccServer;
import io.dgcc.bench.server.Endpoint;
import io.dgcc.bench.server.PipelinedTransfers;
import io.dgcc.bench.server.Postgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * {@code dgcc bench server}: pgbench against dgcc and PostgreSQL, and dgcc's driver against its
 * embedded self.
 */
final class Served {
  static final double WARMUP_SECONDS = 7;

  static final List<Integer> CLIENTS = List.of(1, 2, 4, 8, 16, Options.CROWD);
  private static final List<Integer> OWN_CLIENTS = List.of(4, 16, Options.CROWD);
  private static final double HEAP_GIGABYTES = 1.5;
  private static final String TRANSACTION =
      """
      UPDATE pgbench_accounts SET abalance = abalance + change WHERE aid = account;
      SELECT abalance INTO balance FROM pgbench_accounts WHERE aid = account;
      UPDATE pgbench_tellers SET tbalance = tbalance + change WHERE tid = teller;
      UPDATE pgbench_branches SET bbalance = bbalance + change WHERE bid = branch;
      INSERT INTO pgbench_history (tid, bid, aid, delta, mtime) VALUES (teller, branch, account, change, CURRENT_TIMESTAMP);
      """;
  private static final String HEAD =
      "CREATE PROCEDURE tpcb(IN account INT, IN teller INT, IN branch INT, IN change INT, OUT balance INT) ";
  private static final String CALL =
      """
      \\set aid random(1, 100000)
      \\set bid random(1, 1)
      \\set tid random(1, 10)
      \\set delta random(-5000, 5000)
      CALL tpcb(:aid, :tid, :bid, :delta, NULL);
      """;

  /** What pgbench runs, and how many times PostgreSQL's rate dgcc should reach. */
  private record Row(
      String title, List<String> script, boolean writes, List<Integer> ownClients, double target) {}

  private final Options options;
  private final List<Integer> clients;
  private final List<Integer> ownClients;
  private final int seconds;
  private final double warmup;

  Served(Options options, boolean clientsGiven) {
    this.options = options;
    clients = clientsGiven ? options.clients : CLIENTS;
    ownClients = clientsGiven ? options.clients : OWN_CLIENTS;
    seconds = (int) Math.ceil(options.seconds);
    warmup = Objects.requireNonNullElse(options.warmup, WARMUP_SECONDS);
  }

  void run() throws IOException, InterruptedException {
    List<String> parts = options.parts("call", "script", "select", "transfers");
    if (!parts.equals(List.of("transfers"))) {
      pgbench(parts);
    }
    if (parts.contains("transfers")) {
      transfers();
    }
  }

  private String url(Scratch in, String name) {
    return "jdbc:dgcc:file:" + in.path().resolve(name).toAbsolutePath() + options.urlSettings();
  }

  private void pgbench(List<String> parts) throws IOException, InterruptedException {
    try (Scratch own = Scratch.in(options.directory);
        Scratch theirs = Scratch.in(options.directory.toAbsolutePath());
        Postgres postgres = new Postgres(theirs.path());
        DgccServer dgcc = new DgccServer(options.jvm(HEAP_GIGABYTES), url(own, "pgbench"))) {
      dgcc.endpoint().fill(HEAD + "MODIFIES SQL DATA BEGIN ATOMIC " + TRANSACTION + "END");
      postgres.endpoint().fill(HEAD + "LANGUAGE plpgsql AS $$ BEGIN " + TRANSACTION + "END $$");
      Path call = Files.writeString(own.path().resolve("call.sql"), CALL);
      Markdown table =
          new Markdown(
              "pgbench at scale 1, every commit synced, in transactions a second",
              "script",
              "protocol",
              "dgcc",
              "clients",
              postgres.version(),
              "clients",
              "ratio");
      for (String part : parts) {
        for (String mode :
            part.equals("transfers") ? List.<String>of() : List.of("prepared", "simple")) {
          Row row =
              switch (part) {
                case "call" ->
                    new Row(
                        "one CALL",
                        List.of("-M", mode, "-f", call.toString()),
                        true,
                        List.of(Options.CROWD),
                        8);
                case "script" -> new Row("built-in", List.of("-M", mode), true, ownClients, 1.5);
                default ->
                    new Row("select-only", List.of("-M", mode, "-S", "-n"), false, ownClients, 1);
              };
          compare(row, mode, dgcc.endpoint(), postgres.endpoint(), table);
        }
      }
      table.print();
    }
  }

  /** Each finds its best number of clients, and then they take turns. */
  private void compare(Row row, String mode, Endpoint dgcc, Endpoint postgres, Markdown table)
      throws IOException, InterruptedException {
    System.err.println(row.title + ", " + mode);
    if (warmup > 0) {
      dgcc.pgbench(
          row.script,
          row.writes,
          row.ownClients.get(row.ownClients.size() / 2),
          (int) Math.ceil(warmup));
    }
    int own = bestClients(dgcc, row.script, row.writes, row.ownClients);
    int theirs = bestClients(postgres, row.script, row.writes, clients);
    double ownRate = 0;
    double theirRate = 0;
    for (int i = 0; i < options.repeats; i++) {
      ownRate += dgcc.pgbench(row.script, row.writes, own, seconds) / options.repeats;
      theirRate += postgres.pgbench(row.script, row.writes, theirs, seconds) / options.repeats;
    }
    table.row(
        row.title,
        mode,
        Markdown.number(ownRate),
        own,
        Markdown.number(theirRate),
        theirs,
        Markdown.atLeast(ownRate / theirRate, row.target));
  }

  static int bestClients(Endpoint server, List<String> script, boolean writes, List<Integer> counts)
      throws IOException, InterruptedException {
    int best = counts.get(0);
    double bestRate = 0;
    for (int count : counts.size() == 1 ? List.<Integer>of() : counts) {
      double rate = server.pgbench(script, writes, count, 1);
      if (rate > bestRate) {
        best = count;
        bestRate = rate;
      }
    }
    return best;
  }

  private void transfers() throws IOException, InterruptedException {
    System.err.println("pipelined transfers");
    try (Scratch scratch = Scratch.in(options.directory)) {
      double embedded = transfersThrough(url(scratch, "embedded"));
      double remote;
      try (DgccServer dgcc = new DgccServer(options.jvm(HEAP_GIGABYTES), url(scratch, "served"))) {
        remote = transfersThrough(dgcc.url());
      }
      Markdown table =
          new Markdown(
              "Pipelined transfers, every commit synced, in commits a second",
              "through the server",
              "embedded",
              "ratio");
      table.row(
          Markdown.number(remote),
          Markdown.number(embedded),
          Markdown.atLeast(remote / embedded, 0.5));
      table.print();
    }
  }

  private double transfersThrough(String url) throws IOException, InterruptedException {
    return options
        .jvm(HEAP_GIGABYTES)
        .run(
            new PipelinedTransfers(
                url, List.of(options.window), List.of(), warmup, options.seconds, options.repeats))
        .rate();
  }
}
