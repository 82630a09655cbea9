package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.base.Splitter;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.testsuite.transactions.History.Append;
import io.dgcc.testsuite.transactions.History.Operation;
import io.dgcc.testsuite.transactions.History.Read;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * One connection that runs random transactions of every kind over a few lists, and notes what they
 * saw.
 */
final class ListClient {
  static final String SCHEMA =
      """
      CREATE TABLE list (k INT PRIMARY KEY, alias INT UNIQUE, items VARCHAR);
      CREATE PROCEDURE push_peek(IN pushed INT, IN item INT, IN peeked INT, IN refuse BOOLEAN, OUT seen VARCHAR)
      MODIFIES SQL DATA BEGIN ATOMIC
        IF EXISTS (SELECT 1 FROM list WHERE k = pushed) THEN
          UPDATE list SET items = items || ' ' || item WHERE k = pushed;
        ELSE
          INSERT INTO list VALUES (pushed, -pushed, '' || item);
        END IF;
        SELECT items INTO seen FROM list WHERE k = peeked;
        IF refuse THEN SIGNAL SQLSTATE '45000'; END IF;
      END""";
  private static final int LIVE_KEYS = 5;
  private static final int VALUES_PER_KEY = 16;

  private final Connection connection;
  private final Procedure procedure;
  private final SplittableRandom random;
  private final AtomicLong clock;
  private final AtomicInteger values;
  private final Queue<History.Transaction> committed;
  private final List<CompletableFuture<?>> pipelined = new ArrayList<>();

  ListClient(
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

  void run(int transactions) throws SQLException {
    for (int i = 0; i < transactions; i++) {
      long began = clock.incrementAndGet();
      int kind = random.nextInt(5);
      if (kind == 0) {
        submit(began);
        continue;
      }
      try {
        List<Operation> done = kind == 1 ? call() : kind == 2 ? readRange() : interactive();
        committed.add(new History.Transaction(began, clock.incrementAndGet(), done));
      } catch (SQLException e) {
        if (!e.getSQLState().equals("45000") && !(kind > 2 && e.getSQLState().equals("40001"))) {
          throw e;
        }
      }
    }
    pipelined.forEach(CompletableFuture::join);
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
                                  append, new Read(peeked, parse((String) answer.getObject(5))))));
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
      return List.of(append, new Read(peeked, parse(call.getString(5))));
    }
  }

  private List<Operation> readRange() throws SQLException {
    int first = key();
    int last = first + random.nextInt(3);
    String where =
        switch (random.nextInt(first == last ? 5 : 3)) {
          case 0 -> "k BETWEEN " + first + " AND " + last;
          case 1 -> "alias BETWEEN " + -last + " AND " + -first;
          case 2 -> "k + 0 BETWEEN " + first + " AND " + last;
          case 3 -> "k = " + first;
          default -> "alias = " + -first;
        };
    Map<Integer, List<Integer>> found =
        lists(connection, where + (random.nextInt(4) == 0 ? " FOR UPDATE" : ""));
    return IntStream.rangeClosed(first, last)
        .<Operation>mapToObj(key -> new Read(key, found.getOrDefault(key, List.of())))
        .toList();
  }

  private List<Operation> append() throws SQLException {
    Append append = new Append(key(), values.incrementAndGet());
    String merge =
        "MERGE INTO list USING (VALUES ("
            + append.key()
            + ", '"
            + append.value()
            + "')) s (target, item) ON "
            + (random.nextBoolean() ? "k = target " : "alias = -target ")
            + "WHEN MATCHED THEN UPDATE SET items = items || ' ' || item WHEN NOT MATCHED THEN INSERT VALUES (target, -target, item)";
    connection.createStatement().execute(merge);
    return List.of(append);
  }

  private List<Operation> interactive() throws SQLException {
    List<Operation> done = new ArrayList<>();
    connection.setAutoCommit(false);
    try {
      for (int steps = 1 + random.nextInt(4); steps > 0; steps--) {
        switch (random.nextInt(7)) {
          case 0 -> done.addAll(call());
          case 1 -> {
            Savepoint mark = connection.setSavepoint();
            append();
            connection.rollback(mark);
          }
          case 2, 3 -> done.addAll(append());
          default -> done.addAll(readRange());
        }
      }
      connection.commit();
      return done;
    } finally {
      connection.rollback();
      connection.setAutoCommit(true);
    }
  }

  static Map<Integer, List<Integer>> lists(Connection connection, String where)
      throws SQLException {
    Map<Integer, List<Integer>> lists = new HashMap<>();
    try (ResultSet rows =
        connection.createStatement().executeQuery("SELECT k, items FROM list WHERE " + where)) {
      while (rows.next()) {
        lists.put(rows.getInt(1), parse(rows.getString(2)));
      }
    }
    return lists;
  }

  private static List<Integer> parse(String items) {
    return items == null
        ? List.of()
        : Splitter.on(' ').splitToStream(items).map(Integer::valueOf).toList();
  }
}
