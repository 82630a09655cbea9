package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableList;
import io.dgcc.testsuite.transactions.History.Append;
import io.dgcc.testsuite.transactions.History.Read;
import io.dgcc.testsuite.transactions.History.Transaction;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Concurrent histories are strictly serializable. {@code -Dhistory.transactions=N} makes each
 * client's longer, and {@code -Dseeds=N} tries more.
 */
class HistoryTest extends SharedDatabase {
  private static final int CLIENTS = 8;
  private static final int TRANSACTIONS = Integer.getInteger("history.transactions", 150);

  /** None changes a list. The rows that come and go are enough to have the table compacted. */
  private static final ImmutableList<String> CHORES =
      ImmutableList.of(
          "CREATE INDEX by_plain ON list (plain)",
          "CHECKPOINT",
          "ALTER TABLE list ADD COLUMN extra INT DEFAULT 7",
          "CREATE TABLE other (x INT)",
          "INSERT INTO list (k, plain, items) SELECT -x, -x, REPEAT('x', 300) FROM SYSTEM_RANGE(1, 5000); DELETE FROM list WHERE k < 0",
          "DROP INDEX by_plain",
          "CHECKPOINT",
          "ALTER TABLE list DROP COLUMN extra",
          "DROP TABLE other");

  private final Queue<Transaction> committed = new ConcurrentLinkedQueue<>();

  private boolean served;

  @Override
  boolean overTheNetwork() {
    return served;
  }

  static Stream<Arguments> runs() {
    return seeds()
        .boxed()
        .flatMap(
            seed ->
                Stream.of(
                        "mem:history",
                        "mem:history;execution=pieces;workers=4",
                        "mem:history;execution=calls;workers=4;compileAfter=0",
                        "mem:history;execution=pieces;maxBatch=3",
                        "file:",
                        "tcp:mem:history;execution=pieces;workers=4",
                        "tcp:file:")
                    .map(place -> Arguments.of(place, seed)));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void callsTransactionsAndSnapshotsShowNoAnomaly(String way, long seed, @TempDir Path directory)
      throws Exception {
    served = way.startsWith("tcp:");
    String place = way.replace("tcp:", "");
    boolean durable = place.equals("file:");
    openAt(durable ? place + directory : place, Lists.SCHEMA);
    AtomicLong clock = new AtomicLong();
    AtomicInteger values = new AtomicInteger();
    List<Future<?>> clients = new ArrayList<>();
    for (int i = 0; i < CLIENTS; i++) {
      ListClient client = new ListClient(connect(""), seed * CLIENTS + i, clock, values, committed);
      clients.add(
          start(
              () -> {
                client.run(TRANSACTIONS);
                return null;
              }));
    }
    for (int chore = 0; chore < CHORES.size(); chore++) {
      int due = (chore + 1) * CLIENTS * TRANSACTIONS / (CHORES.size() + 3);
      while (committed.size() < due && !clients.stream().allMatch(Future::isDone)) {
        Thread.sleep(1);
      }
      run(owner, CHORES.get(chore));
    }
    join(clients);
    Map<Integer, List<Integer>> lists = Lists.all(owner);
    assertTrue(committed.size() > CLIENTS * TRANSACTIONS / 2);
    assertEquals(Optional.empty(), History.anomaly(List.copyOf(committed), lists));
    if (durable) {
      run(owner, "SHUTDOWN IMMEDIATELY");
      reopen();
      assertEquals(lists, Lists.all(owner));
      run(owner, "SHUTDOWN");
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
