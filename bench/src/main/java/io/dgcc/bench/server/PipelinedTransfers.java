package io.dgcc.bench.server;

import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Pipeline;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.run.Submitter;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Tally;
import io.dgcc.bench.workload.Transfers;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** The rate of one connection that submits transfers, through whichever URL. */
public record PipelinedTransfers(
    String url, int window, double warmupSeconds, double seconds, int repeats)
    implements Jvm.Task<Double> {
  private static final int ACCOUNTS = 10_000;

  @Override
  public Double call() throws SQLException {
    Transfers workload = new Transfers(ACCOUNTS);
    try (Connection connection = DriverManager.getConnection(url)) {
      Product.DGCC.load(connection, workload);
      Load load =
          new Pipeline<>(Submitter.of(connection, workload), workload.requests(1), window, 0);
      Tally committed = load.run(warmupSeconds).committed;
      double sum = 0;
      for (int i = 0; i < repeats; i++) {
        Sample sample = load.run(seconds);
        committed.add(sample.committed);
        sum += sample.rate();
      }
      workload.check(new Statements(connection), committed);
      return sum / repeats;
    }
  }

  /** The URL may hold a password. */
  @Override
  public String toString() {
    return "pipelined transfers";
  }
}
