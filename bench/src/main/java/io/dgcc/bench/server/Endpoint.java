package io.dgcc.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A server on loopback whose user and database are named dgcc, as PostgreSQL's programs reach it.
 */
public record Endpoint(int port, String password) {
  private static final Pattern RESULT =
      Pattern.compile("(?s)actually processed: (\\d+).*failed transactions: 0 .*tps = ([\\d.]+)");
  private static final String BALANCED =
      """
      SELECT count(*) FROM pgbench_history
      WHERE (SELECT sum(abalance) FROM pgbench_accounts) = (SELECT sum(bbalance) FROM pgbench_branches)
        AND (SELECT sum(tbalance) FROM pgbench_tellers) = (SELECT sum(bbalance) FROM pgbench_branches)""";

  /** Makes pgbench's tables at scale 1, and a procedure. */
  public void fill(String procedure) throws IOException, InterruptedException {
    run(List.of("pgbench", "--initialize", "--quiet"));
    sql(procedure);
  }

  @CanIgnoreReturnValue
  public String sql(String statement) throws IOException, InterruptedException {
    return run(List.of("psql", "-XAt", "-c", statement)).strip();
  }

  /**
   * Transactions a second. It checks that the history has each one that wrote, and that the
   * balances agree.
   */
  @CanIgnoreReturnValue
  public double pgbench(List<String> script, boolean writes, int clients, int seconds)
      throws IOException, InterruptedException {
    int threads = Math.min(clients, Runtime.getRuntime().availableProcessors());
    List<String> command =
        new ArrayList<>(List.of("pgbench", "-c" + clients, "-j" + threads, "-T" + seconds));
    command.addAll(script);
    String output = run(command);
    Matcher result = RESULT.matcher(output);
    if (!result.find()) {
      throw new IOException("pgbench did not finish all its transactions: " + output);
    } else if (writes && !sql(BALANCED).equals(result.group(1))) {
      throw new IllegalStateException(
          "Broken invariant: the balances differ, or the history lacks transactions");
    }
    return Double.parseDouble(result.group(2));
  }

  /** The output of a program, which must succeed. */
  @CanIgnoreReturnValue
  String run(List<String> command) throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
    builder
        .environment()
        .putAll(
            Map.of(
                "PGHOST",
                "127.0.0.1",
                "PGPORT",
                "" + port,
                "PGUSER",
                "dgcc",
                "PGDATABASE",
                "dgcc",
                "PGPASSWORD",
                password,
                "LC_ALL",
                "C"));
    Process process = builder.start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new IOException(command.get(0) + " failed: " + output);
      }
      return output;
    } finally {
      process.destroy();
    }
  }
}
