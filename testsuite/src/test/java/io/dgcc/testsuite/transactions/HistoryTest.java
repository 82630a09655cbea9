package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.testsuite.transactions.History.Append;
import io.dgcc.testsuite.transactions.History.Read;
import io.dgcc.testsuite.transactions.History.Transaction;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Concurrent histories are strictly serializable. {@code -Dhistory.transactions=N} makes each
 * client's longer.
 */
class HistoryTest {
  private static final int CLIENTS = 8;
  private static final int TRANSACTIONS = Integer.getInteger("history.transactions", 250);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mem:history",
        "mem:history;execution=pieces;workers=4",
        "mem:history;execution=calls;workers=4",
        "mem:history;execution=pieces;maxBatch=3",
        "file:"
      })
  void callsStatementsAndTransactionsShowNoAnomaly(String place, @TempDir Path directory)
      throws Exception {
    String url =
        "jdbc:dgcc:"
            + place
            + (place.equals("file:") ? directory : "")
            + ";DB_CLOSE_DELAY=0;lockTimeout=60000";
    Queue<Transaction> committed = new ConcurrentLinkedQueue<>();
    AtomicLong clock = new AtomicLong();
    AtomicInteger values = new AtomicInteger();
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    Map<Integer, List<Integer>> lists;
    try (Connection owner = DriverManager.getConnection(url)) {
      owner.createStatement().execute(ListClient.SCHEMA);
      List<Callable<Void>> clients =
          IntStream.range(0, CLIENTS)
              .<Callable<Void>>mapToObj(
                  seed ->
                      () -> {
                        try (Connection connection = DriverManager.getConnection(url)) {
                          new ListClient(connection, seed, clock, values, committed)
                              .run(TRANSACTIONS);
                          return null;
                        }
                      })
              .toList();
      for (Future<Void> client : threads.invokeAll(clients)) {
        client.get();
      }
      lists = ListClient.lists(owner, "TRUE");
    } finally {
      threads.shutdown();
    }
    assertTrue(committed.size() > CLIENTS * TRANSACTIONS / 2);
    assertEquals(Optional.empty(), History.anomaly(List.copyOf(committed), lists));
    if (place.equals("file:")) {
      try (Connection reopened = DriverManager.getConnection(url)) {
        assertEquals(lists, ListClient.lists(reopened, "TRUE"));
      }
    }
  }

  @Test
  void theCheckerFindsWriteSkew() {
    List<Transaction> skewed =
        List.of(
            new Transaction(1, 3, List.of(new Read(1, List.of()), new Append(2, 20))),
            new Transaction(2, 4, List.of(new Read(2, List.of()), new Append(1, 10))));
    assertEquals(
        Optional.of("cycle"), History.anomaly(skewed, Map.of(1, List.of(10), 2, List.of(20))));
  }

  @Test
  void theCheckerFindsAStaleReadOnlyIfItBeganAfterTheWriteEnded() {
    Transaction write = new Transaction(1, 3, List.of(new Append(1, 10)));
    Map<Integer, List<Integer>> lists = Map.of(1, List.of(10));
    List<History.Operation> stale = List.of(new Read(1, List.of()));
    assertEquals(
        Optional.empty(), History.anomaly(List.of(write, new Transaction(2, 5, stale)), lists));
    assertEquals(
        Optional.of("cycle"), History.anomaly(List.of(write, new Transaction(4, 5, stale)), lists));
  }

  @Test
  void theCheckerFindsLostAndUncommittedWrites() {
    List<Transaction> write = List.of(new Transaction(1, 2, List.of(new Append(1, 10))));
    assertTrue(History.anomaly(write, Map.of()).orElseThrow().startsWith("lost"));
    assertTrue(
        History.anomaly(write, Map.of(1, List.of(10, 11))).orElseThrow().startsWith("uncommitted"));
    assertTrue(
        History.anomaly(List.of(new Transaction(1, 2, List.of(new Read(1, List.of(9))))), Map.of())
            .orElseThrow()
            .startsWith("never"));
  }
}
