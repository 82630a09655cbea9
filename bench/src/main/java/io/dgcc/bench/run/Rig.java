package io.dgcc.bench.run;

import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Tally;
import io.dgcc.bench.workload.Workload;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** A loaded database, the connections to it, and the tally of all that was committed there. */
public final class Rig implements AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();

  /** Truncating a table is DDL, after which statements are compiled again. */
  private static final double RECOMPILING_SECONDS = 2;

  private final Product product;
  private final String name = "bench" + COUNT.incrementAndGet();
  private final String url;
  private final List<Statements> sessions = new ArrayList<>();
  private final Tally committed = new Tally();
  private final AtomicInteger seeds = new AtomicInteger();
  private final Statements housekeeper;

  public Rig(Subject subject, Workload workload) throws SQLException {
    product = subject.product();
    url = subject.url(name);
    product.load(connection(0), workload);
    housekeeper = new Statements(connection(0));
  }

  public String name() {
    return name;
  }

  public Tally committed() {
    return committed;
  }

  public Connection connection(int client) throws SQLException {
    return session(client).connection();
  }

  public Statements session(int client) throws SQLException {
    int number = product.sharesOneConnection() ? 0 : client;
    while (sessions.size() <= number) {
      sessions.add(new Statements(DriverManager.getConnection(url, "SA", "")));
    }
    return sessions.get(number);
  }

  /** A load whose commits {@link #check} will expect. */
  public Load load(Workload workload, Trial trial, int window) throws SQLException {
    Load load =
        trial.mode() == Mode.PIPELINED
            ? new Pipeline<>(
                Submitter.of(connection(0), workload),
                requests(workload),
                window,
                trial.callsPerSecond())
            : new BlockingClients(callers(workload, trial), () -> requests(workload));
    return tallied(workload, load);
  }

  /** Requests that no other client of this database makes. Any thread may ask. */
  public Supplier<Request> requests(Workload workload) {
    return workload.requests(seeds.incrementAndGet());
  }

  /** Adds a load's commits to the tally, and trims the tables before each of its runs. */
  public Load tallied(Workload workload, Load load) {
    return seconds -> {
      if (trim(workload)) {
        committed.add(load.run(RECOMPILING_SECONDS).committed);
      }
      Sample sample = load.run(seconds);
      committed.add(sample.committed);
      return sample;
    };
  }

  /** See {@link Workload#trim}. */
  public boolean trim(Workload workload) throws SQLException {
    boolean emptied = workload.trim(housekeeper, committed);
    if (!connection(0).getAutoCommit()) {
      connection(0).commit();
    }
    return emptied;
  }

  private List<Caller> callers(Workload workload, Trial trial) throws SQLException {
    if (product.sharesOneConnection()) {
      Caller only = Caller.ofStatements(session(0), workload);
      return Collections.nCopies(
          trial.clients(),
          request -> {
            synchronized (only) {
              return only.call(request);
            }
          });
    }
    List<Caller> callers = new ArrayList<>();
    for (int i = 0; i < trial.clients(); i++) {
      session(i).prepareLike(session(0));
      callers.add(
          trial.mode() == Mode.PROCEDURES
              ? Caller.ofProcedures(connection(i), workload)
              : Caller.ofStatements(session(i), workload));
    }
    return callers;
  }

  public void check(Workload workload) throws SQLException {
    connection(0).setAutoCommit(true);
    workload.check(new Statements(connection(0)), committed);
  }

  @Override
  public void close() throws SQLException {
    for (Statements session : sessions) {
      session.connection().close();
    }
  }
}
