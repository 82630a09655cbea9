package io.dgcc.bench.mixed;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Futures;
import io.dgcc.bench.run.Caller;
import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.workload.Accounts;
import java.io.Serializable;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/**
 * One blocking client's transfers: alone, beside a repeated report, and beside an idle snapshot.
 */
public record BesideReaders(Subject subject, Accounts accounts, List<Mode> modes, Timing timing)
    implements Jvm.Task<List<BesideReaders.Rates>> {
  private static final long STUCK_SECONDS = 40;

  /** Transfers a second in each company, and the reports a second that ran beside them. */
  public record Rates(
      Mode mode, double alone, double besideReport, double reports, double besideSnapshot)
      implements Serializable {}

  @Override
  public List<Rates> call() throws SQLException {
    List<Rates> results = new ArrayList<>();
    try (Bank bank = new Bank(subject, accounts)) {
      for (Mode mode : modes) {
        Load alone = bank.transfers(mode, 1);
        Reported reported = new Reported(bank, alone);
        Load besideSnapshot = seconds -> bank.besideSnapshot(() -> alone.run(seconds));
        List<Load> loads = List.of(alone, reported, besideSnapshot);
        timing.warm(loads);
        reported.reports = new Sample();
        List<Figures> figures = timing.measureInTurns(loads);
        results.add(
            new Rates(
                mode,
                figures.get(0).rate(),
                figures.get(1).rate(),
                reported.reports.rate(),
                figures.get(2).rate()));
        bank.check();
      }
    }
    return results;
  }

  /** A load, and a thread that sums the balances again and again for as long as it runs. */
  private static final class Reported implements Load {
    private final Bank bank;
    private final Load load;
    private volatile boolean running;
    Sample reports = new Sample();

    Reported(Bank bank, Load load) {
      this.bank = bank;
      this.load = load;
    }

    @Override
    public Sample run(double seconds) throws SQLException {
      running = true;
      FutureTask<Sample> reporter = new FutureTask<>(this::report);
      Thread thread = new Thread(reporter, "reporter");
      thread.setDaemon(true);
      thread.start();
      Sample transfers;
      try {
        transfers = load.run(seconds);
      } finally {
        running = false;
      }
      Sample done =
          requireNonNull(
              Futures.getChecked(reporter, SQLException.class, STUCK_SECONDS, TimeUnit.SECONDS));
      reports.add(done);
      reports.elapsedNanos += done.elapsedNanos;
      return transfers;
    }

    private Sample report() throws SQLException {
      Sample sample = new Sample();
      long start = System.nanoTime();
      do {
        try {
          bank.bystander.expect(bank.accounts.total(), Accounts.TOTAL);
          sample.commits++;
        } catch (SQLException e) {
          if (!Caller.isConflict(e)) {
            throw e;
          }
        }
      } while (running);
      sample.elapsedNanos = System.nanoTime() - start;
      return sample;
    }
  }
}
