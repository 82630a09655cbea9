package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.testsuite.transactions.History.Append;
import io.dgcc.testsuite.transactions.History.Operation;
import io.dgcc.testsuite.transactions.History.Read;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * One connection that runs random transactions of every kind over a few lists, and notes what they
 * saw.
 */
public final class ListClient {
  private static final int LIVE_KEYS = 5;
  private static final int VALUES_PER_KEY = 16;

  private final Connection connection;
  private final Procedure procedure;
  private final SplittableRandom random;
  private final AtomicLong clock;
  private final AtomicInteger values;
  private final Queue<History.Transaction> committed;
  private final List<CompletableFuture<?>> pipelined = new ArrayList<>();

  public ListClient(
      Connection connection,
      long seed,
      AtomicLong clock,
      AtomicInteger values,
      Queue<History.Transaction> committed)
      throws SQLException {
    this.connection = connection;
    this.procedure = connection.unwrap(DgccConnection.class).procedure("push_peek");
    this.random = new SplittableRandom(seed);
    this.clock = clock;
    this.values = values;
    this.committed = committed;
  }

  public void run(int transactions) throws SQLException {
    for (int i = 0; i < transactions; i++) {
      long began = clock.incrementAndGet();
      int kind = random.nextInt(9);
      if (kind == 0) {
        submit(began);
        continue;
      }
      try {
        List<Operation> done =
            switch (kind) {
              case 1 -> call();
              case 2 -> readRange(true);
              case 3 -> peek();
              case 4 -> count();
              case 5 -> readOnly();
              case 6 -> append();
              default -> interactive();
            };
        committed.add(new History.Transaction(began, clock.incrementAndGet(), done));
      } catch (SQLException e) {
        if (!e.getSQLState().equals("45000") && !(kind > 6 && e.getSQLState().equals("40001"))) {
          throw e;
        }
      }
    }
    pipelined.forEach(CompletableFuture::join);
    pipelined.clear();
  }

  /** Runs one transaction that only reads. */
  public void read() throws SQLException {
    long began = clock.incrementAndGet();
    List<Operation> done = random.nextBoolean() ? peek() : readRange(false);
    committed.add(new History.Transaction(began, clock.incrementAndGet(), done));
  }

  /** Prepares a read of a list that has been written lately, which then takes one request. */
  public Callable<Boolean> prepareRead() throws SQLException {
    PreparedStatement statement = connection.prepareStatement("SELECT items FROM list WHERE k = ?");
    return () -> {
      long began = clock.incrementAndGet();
      int key = values.get() / VALUES_PER_KEY;
      statement.setInt(1, key);
      try (ResultSet row = statement.executeQuery()) {
        Read read = new Read(key, Lists.parse(row.next() ? row.getString(1) : null));
        return committed.add(
            new History.Transaction(began, clock.incrementAndGet(), List.of(read)));
      }
    };
  }

  /** The live keys move on as values are used, so that rows keep being created under contention. */
  private int key() {
    return values.get() / VALUES_PER_KEY + random.nextInt(LIVE_KEYS);
  }

  private void submit(long began) {
    Append append = new Append(key(), values.incrementAndGet());
    int peeked = key();
    boolean refuse = random.nextInt(8) == 0;
    pipelined.add(
        procedure
            .submit(append.key(), append.value(), peeked, refuse)
            .handle(
                (answer, failure) -> {
                  assertEquals(
                      refuse ? "45000" : null,
                      failure == null ? null : ((SQLException) failure).getSQLState());
                  return refuse
                      || committed.add(
                          new History.Transaction(
                              began,
                              clock.incrementAndGet(),
                              List.of(
                                  append,
                                  new Read(peeked, Lists.parse((String) answer.getObject(5))))));
                }));
  }

  private List<Operation> call() throws SQLException {
    Append append = new Append(key(), values.incrementAndGet());
    int peeked = key();
    try (CallableStatement call = connection.prepareCall("{call push_peek(?, ?, ?, ?, ?)}")) {
      call.setInt(1, append.key());
      call.setInt(2, append.value());
      call.setInt(3, peeked);
      call.setBoolean(4, random.nextInt(8) == 0);
      call.registerOutParameter(5, Types.VARCHAR);
      call.execute();
      return List.of(append, new Read(peeked, Lists.parse(call.getString(5))));
    }
  }

  private List<Operation> peek() throws SQLException {
    int one = key();
    int other = key();
    try (CallableStatement call = connection.prepareCall("{call peek(?, ?, ?, ?)}")) {
      call.setInt(1, one);
      call.setInt(2, other);
      call.registerOutParameter(3, Types.VARCHAR);
      call.registerOutParameter(4, Types.VARCHAR);
      call.execute();
      return List.of(
          new Read(one, Lists.parse(call.getString(3))),
          new Read(other, Lists.parse(call.getString(4))));
    }
  }

  private List<Operation> readRange(boolean mayLock) throws SQLException {
    Lists.Search search = Lists.Search.random(random, key());
    try (Statement statement = connection.createStatement()) {
      statement.setFetchSize(random.nextInt(2));
      String locking = mayLock && random.nextInt(4) == 0 ? " FOR UPDATE" : "";
      return search.reads(statement.executeQuery(search.query() + locking));
    }
  }

  /** A count is of the same state as the rows that are read with it. */
  private List<Operation> count() throws SQLException {
    int key = key();
    try (Statement statement = connection.createStatement();
        ResultSet row =
            statement.executeQuery(
                "SELECT (SELECT COUNT(*) FROM list), (SELECT COUNT(plain) FROM list WHERE plain IS NOT NULL),"
                    + " (SELECT items FROM list WHERE k = "
                    + key
                    + ")")) {
      assertTrue(row.next());
      assertEquals(row.getInt(2), row.getInt(1));
      return List.of(new Read(key, Lists.parse(row.getString(3))));
    }
  }

  private List<Operation> readOnly() throws SQLException {
    List<Operation> done = new ArrayList<>();
    pipelined.forEach(CompletableFuture::join);
    connection.setReadOnly(true);
    connection.setAutoCommit(false);
    try {
      for (int steps = 2 + random.nextInt(3); steps > 0; steps--) {
        done.addAll(
            switch (random.nextInt(6)) {
              case 0 -> peek();
              case 1 -> count();
              default -> readRange(false);
            });
        LockSupport.parkNanos(50_000);
      }
      return done;
    } finally {
      connection.rollback();
      connection.setAutoCommit(true);
      connection.setReadOnly(false);
    }
  }

  private List<Operation> append() throws SQLException {
    Append append = new Append(key(), values.incrementAndGet());
    String merge =
        "MERGE INTO list USING (VALUES (CAST(? AS INT), CAST(? AS INT))) s (pushed, item) ON %s WHEN MATCHED THEN UPDATE %s WHEN NOT MATCHED THEN INSERT %s"
            .formatted(
                random.nextBoolean() ? "k = pushed" : "alias = -pushed",
                Lists.change(),
                Lists.row("'' || item"));
    try (PreparedStatement statement = connection.prepareStatement(merge)) {
      statement.setInt(1, append.key());
      statement.setInt(2, append.value());
      assertEquals(1, statement.executeUpdate());
    }
    return List.of(append);
  }

  /** Deletes a row and inserts it again, so that nobody else may find it missing. */
  private List<Operation> replace() throws SQLException {
    int key = key();
    try (Statement statement = connection.createStatement()) {
      ResultSet row =
          statement.executeQuery("SELECT items FROM list WHERE k = " + key + " FOR UPDATE");
      String items = row.next() ? row.getString(1) : null;
      assertEquals(
          items == null ? 0 : 1, statement.executeUpdate("DELETE FROM list WHERE plain = " + key));
      if (items != null) {
        statement.execute(
            "INSERT INTO list " + Lists.row("'" + items + "'").replace("pushed", "(" + key + ")"));
      }
      return List.of(new Read(key, Lists.parse(items)));
    }
  }

  private List<Operation> interactive() throws SQLException {
    List<Operation> done = new ArrayList<>();
    connection.setAutoCommit(false);
    try {
      for (int steps = 1 + random.nextInt(4); steps > 0; steps--) {
        switch (random.nextInt(8)) {
          case 0 -> done.addAll(call());
          case 1 -> {
            Savepoint mark = connection.setSavepoint();
            append();
            SharedDatabase.run(connection, "DELETE FROM list WHERE k = " + key());
            connection.rollback(mark);
          }
          case 2, 3 -> done.addAll(append());
          case 4 -> done.addAll(replace());
          default -> done.addAll(readRange(true));
        }
      }
      if (random.nextInt(8) == 0) {
        return List.of();
      }
      connection.commit();
      return done;
    } finally {
      connection.rollback();
      connection.setAutoCommit(true);
    }
  }
}
