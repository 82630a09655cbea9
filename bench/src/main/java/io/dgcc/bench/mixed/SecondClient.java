package io.dgcc.bench.mixed;

import io.dgcc.bench.run.BlockingClients;
import io.dgcc.bench.run.Caller;
import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.workload.Accounts;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** The figures of one blocking client, and then those of two, on random accounts. */
public record SecondClient(Subject subject, Accounts accounts, Kind kind, Timing timing)
    implements Jvm.Task<List<Figures>> {
  /** What each client does. */
  public enum Kind {
    /** Auto-committed queries of one row. */
    READS,
    /** Interactive transactions. */
    TRANSFERS
  }

  @Override
  public List<Figures> call() throws SQLException {
    try (Bank bank = new Bank(subject, accounts)) {
      List<Load> loads = List.of(load(bank, 1), load(bank, 2));
      timing.warm(loads);
      List<Figures> figures = timing.measureInTurns(loads);
      bank.check();
      return figures;
    }
  }

  private Load load(Bank bank, int clients) throws SQLException {
    if (kind == Kind.TRANSFERS) {
      return bank.transfers(Mode.STATEMENTS, clients);
    }
    List<Caller> readers = new ArrayList<>();
    for (int client = 0; client < clients; client++) {
      PreparedStatement query = bank.rig.connection(client).prepareStatement(Accounts.BALANCE);
      readers.add(request -> read(query, request.integer(0)));
    }
    return new BlockingClients(readers, () -> bank.rig.requests(bank.accounts));
  }

  private static List<Object> read(PreparedStatement query, int account) throws SQLException {
    query.setInt(1, account);
    try (ResultSet row = query.executeQuery()) {
      if (!row.next() || row.getLong(1) != Accounts.OPENING_BALANCE) {
        throw new IllegalStateException("Broken invariant: the balance of account " + account);
      }
    }
    return List.of();
  }
}
