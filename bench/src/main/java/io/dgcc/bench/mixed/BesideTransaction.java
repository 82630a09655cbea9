package io.dgcc.bench.mixed;

import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.run.Trial;
import io.dgcc.bench.workload.Accounts;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Statements;
import java.io.Serializable;
import java.sql.SQLException;
import java.util.List;

/**
 * Pipelined transfers alone, and then beside an open transaction that has read and written other
 * rows of their table.
 */
public record BesideTransaction(Subject subject, Accounts accounts, Timing timing, int window)
    implements Jvm.Task<List<BesideTransaction.Rate>> {
  /** Calls a second, and the share of their batches that ran as graphs. */
  public record Rate(double calls, double graphShare) implements Serializable {}

  @Override
  public List<Rate> call() throws SQLException {
    try (Bank bank = new Bank(subject, accounts)) {
      Load alone = bank.rig.load(accounts, Trial.PIPELINED, window);
      Load beside = seconds -> runBeside(bank.bystander, alone, seconds);
      timing.warm(List.of(alone, beside));
      Statements monitor = bank.rig.session(1);
      List<Counted> loads = List.of(new Counted(alone, monitor), new Counted(beside, monitor));
      List<Figures> figures = timing.measureInTurns(List.copyOf(loads));
      bank.check();
      return List.of(loads.get(0).rate(figures.get(0)), loads.get(1).rate(figures.get(1)));
    }
  }

  /** Rolls the transaction back, so the closing check fails if any of it has stayed. */
  private Sample runBeside(Statements open, Load load, double seconds) throws SQLException {
    open.connection().setAutoCommit(false);
    Request aside = accounts.aside();
    accounts.interact(open, aside);
    Sample sample = load.run(seconds);
    open.expect(1, "SELECT payments FROM account WHERE id = " + aside.integer(0));
    open.connection().rollback();
    return sample;
  }

  /** A load whose batches and graphs are counted. */
  private static final class Counted implements Load {
    private static final String BATCHES = "SELECT batches FROM SYS.BATCHES";
    private static final String GRAPHS = "SELECT graphs FROM SYS.GRAPHS";

    private final Load load;
    private final Statements monitor;
    private long batches;
    private long graphs;

    Counted(Load load, Statements monitor) {
      this.load = load;
      this.monitor = monitor;
    }

    @Override
    public Sample run(double seconds) throws SQLException {
      batches -= monitor.number(BATCHES);
      graphs -= monitor.number(GRAPHS);
      Sample sample = load.run(seconds);
      graphs += monitor.number(GRAPHS);
      batches += monitor.number(BATCHES);
      return sample;
    }

    Rate rate(Figures figures) {
      return new Rate(figures.rate(), (double) graphs / Math.max(1, batches));
    }
  }
}
