package io.dgcc.bench.mixed;

import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Trial;
import io.dgcc.bench.workload.Accounts;
import io.dgcc.bench.workload.Statements;
import java.sql.Connection;
import java.sql.SQLException;

/** Loaded accounts, with their writers and one connection that stands beside those. */
final class Bank implements AutoCloseable {
  private static final int MOST_WRITERS = 2;

  /** Short, so that a writer that is kept waiting shows as a low rate and holds up no run. */
  private static final int LOCK_TIMEOUT_MILLIS = 500;

  final Accounts accounts;
  final Rig rig;
  final Statements bystander;

  Bank(Subject subject, Accounts accounts) throws SQLException {
    this.accounts = accounts;
    rig = new Rig(subject, accounts);
    for (int client = 0; client <= MOST_WRITERS; client++) {
      rig.session(client).update("SET LOCK_TIMEOUT " + LOCK_TIMEOUT_MILLIS);
    }
    bystander = rig.session(MOST_WRITERS);
  }

  /** Blocking clients' transfers. Loads of two modes cannot take turns: they share connections. */
  Load transfers(Mode mode, int clients) throws SQLException {
    return rig.load(accounts, new Trial(mode, clients, 0), 1);
  }

  /** Runs work beside a read-only transaction that has summed the balances and then idles. */
  <T> T besideSnapshot(Work<T> work) throws SQLException {
    Connection reader = bystander.connection();
    int usualLevel = reader.getTransactionIsolation();
    // At its default level H2 would keep no snapshot.
    reader.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
    reader.setReadOnly(true);
    reader.setAutoCommit(false);
    long payments = rig.committed().of(0);
    bystander.expect(accounts.total(), Accounts.TOTAL);
    T result = work.run();
    bystander.expect(payments, Accounts.PAYMENTS);
    reader.setAutoCommit(true);
    reader.setReadOnly(false);
    reader.setTransactionIsolation(usualLevel);
    return result;
  }

  /** Fails unless the accounts agree with what was committed. */
  void check() throws SQLException {
    rig.check(accounts);
  }

  @Override
  public void close() throws SQLException {
    rig.close();
  }

  /** What runs while a transaction stays open. */
  interface Work<T> {
    T run() throws SQLException;
  }
}
