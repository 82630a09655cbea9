package io.dgcc.testsuite.cluster;

import io.dgcc.testsuite.transactions.History;
import io.dgcc.testsuite.transactions.ListClient;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * Clients that write through every fault and must learn each outcome, and a reader on each node.
 */
final class Traffic implements AutoCloseable {
  private static final int WRITERS = 3;
  private static final int ROUND_TRANSACTIONS = 4;

  final Queue<History.Transaction> committed = new ConcurrentLinkedQueue<>();
  final AtomicInteger currentReads = new AtomicInteger();

  private final Machines machines;
  private final AtomicLong clock = new AtomicLong();
  private final AtomicInteger values = new AtomicInteger();
  private final AtomicLong seeds;
  private final AtomicIntegerArray rounds = new AtomicIntegerArray(WRITERS);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> clients = new ArrayList<>();
  private volatile boolean stopping;

  Traffic(Machines machines, long seed) {
    this.machines = machines;
    seeds = new AtomicLong(seed << 20);
  }

  void start() {
    IntStream.range(0, WRITERS).forEach(writer -> clients.add(spawn(() -> write(writer))));
    machines.names.forEach(name -> clients.add(spawn(() -> read(name))));
  }

  <T> Future<T> spawn(Callable<T> work) {
    return threads.submit(work);
  }

  ListClient clientOn(Connection connection) throws SQLException {
    return new ListClient(connection, seeds.incrementAndGet(), clock, values, committed);
  }

  private Void write(int writer) throws SQLException, InterruptedException {
    try (Connection connection = machines.connect(machines.names, FaultTest.PATIENT)) {
      ListClient client = clientOn(connection);
      while (!stopping) {
        try {
          client.run(ROUND_TRANSACTIONS);
          rounds.incrementAndGet(writer);
        } catch (SQLException e) {
          if (!e.getSQLState().equals("40001")
              || connection.isReadOnly()
              || !connection.getAutoCommit()) {
            throw e;
          }
        }
        Thread.sleep(20);
      }
    }
    return null;
  }

  private Void read(String node) throws SQLException, InterruptedException {
    while (!stopping) {
      try (Connection connection = machines.connect(node, "current")) {
        ListClient client = clientOn(connection);
        while (!stopping) {
          client.read();
          currentReads.incrementAndGet();
          Thread.sleep(40);
        }
      } catch (SQLException e) {
        if (!isUnavailable(e)) {
          throw e;
        }
        Thread.sleep(500);
      }
    }
    return null;
  }

  /** Whether a failure is one that a connection to a single node may meet. */
  static boolean isUnavailable(SQLException e) {
    return e.getSQLState().matches("57P0.|08...|40003");
  }

  /** Tells whether every writer has since done enough to have filled some lists. */
  Callable<Boolean> progress() {
    int[] before = IntStream.range(0, WRITERS).map(rounds::get).toArray();
    return () ->
        IntStream.range(0, WRITERS).allMatch(writer -> rounds.get(writer) > before[writer] + 5);
  }

  void checkRunning() throws ExecutionException, InterruptedException {
    for (Future<?> client : clients) {
      if (client.isDone()) {
        client.get();
      }
    }
  }

  void stop() throws Exception {
    stopping = true;
    for (Future<?> client : clients) {
      client.get(1, TimeUnit.MINUTES);
    }
  }

  @Override
  public void close() {
    stopping = true;
    threads.shutdownNow();
  }
}
