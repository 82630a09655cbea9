package io.dgcc.bench.server;

import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Pipeline;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.run.Submitter;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Tally;
import io.dgcc.bench.workload.Transfers;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The rate of one connection that submits transfers, through whichever URL, at the best of some
 * windows.
 *
 * @param servers the processes whose time is to be told
 */
public record PipelinedTransfers(
    String url,
    List<Integer> windows,
    List<Long> servers,
    double warmupSeconds,
    double seconds,
    int repeats)
    implements Jvm.Task<PipelinedTransfers.Result> {
  public static final Transfers WORKLOAD = new Transfers(10_000);

  /**
   * What was measured.
   *
   * @param cpuMicros for each commit: the servers', and then the client's
   */
  public record Result(double rate, int window, List<Double> cpuMicros)
      implements java.io.Serializable {}

  @Override
  public Result call() throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      Product.DGCC.load(connection, WORKLOAD);
      Statements sql = new Statements(connection);
      Submitter<?> submitter = Submitter.of(connection, WORKLOAD);
      Supplier<Request> requests = WORKLOAD.requests(1);
      Tally committed =
          new Pipeline<>(submitter, requests, windows.get(windows.size() / 2), 0)
              .run(warmupSeconds)
              .committed;
      int window = windows.get(0);
      double best = 0;
      for (int each : windows.size() == 1 ? List.<Integer>of() : windows) {
        WORKLOAD.trim(sql, committed);
        Sample sample = new Pipeline<>(submitter, requests, each, 0).run(seconds / 2);
        committed.add(sample.committed);
        if (sample.rate() > best) {
          best = sample.rate();
          window = each;
        }
      }
      Load load = new Pipeline<>(submitter, requests, window, 0);
      long[] before = cpuNanos();
      double sum = 0;
      long commits = 0;
      for (int i = 0; i < repeats; i++) {
        Sample sample = load.run(seconds);
        committed.add(sample.committed);
        sum += sample.rate();
        commits += sample.commits;
      }
      long[] after = cpuNanos();
      List<Double> cpuMicros = new ArrayList<>();
      for (int i = 0; i < after.length; i++) {
        cpuMicros.add((after[i] - before[i]) / 1e3 / commits);
      }
      WORKLOAD.check(sql, committed);
      return new Result(sum / repeats, window, cpuMicros);
    }
  }

  private long[] cpuNanos() {
    return Stream.concat(servers.stream(), Stream.of(ProcessHandle.current().pid()))
        .mapToLong(
            pid ->
                ProcessHandle.of(pid)
                    .flatMap(process -> process.info().totalCpuDuration())
                    .orElse(Duration.ZERO)
                    .toNanos())
        .toArray();
  }

  /** The URL may hold a password. */
  @Override
  public String toString() {
    return "pipelined transfers";
  }
}
