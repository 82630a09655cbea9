package io.dgcc.testsuite.transactions;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Committed transactions that append unique numbers to lists and read whole lists. The final lists
 * give each key's order of versions, and so every dependency between transactions.
 */
public final class History {
  public sealed interface Operation {
    int key();
  }

  record Append(int key, int value) implements Operation {}

  record Read(int key, List<Integer> seen) implements Operation {}

  /** The two times are on one clock: before the first request, and after the last answer. */
  public record Transaction(long began, long ended, List<Operation> operations) {}

  private final List<Transaction> committed;
  private final Map<Integer, List<Integer>> lists;
  private final Map<Append, Long> writers = new HashMap<>();

  /** A transaction is the node of its time of beginning. Times in themselves are negative nodes. */
  private final MutableGraph<Long> before = GraphBuilder.directed().build();

  private History(List<Transaction> committed, Map<Integer, List<Integer>> lists) {
    this.committed = committed;
    this.lists = lists;
  }

  /** Why no serial order that respects real time explains the history, if none does. */
  public static Optional<String> anomaly(
      List<Transaction> committed, Map<Integer, List<Integer>> finalLists) {
    History history = new History(committed, finalLists);
    return history.orderWrites().or(history::orderReads).or(history::findCycle);
  }

  private Optional<String> orderWrites() {
    for (Transaction transaction : committed) {
      for (Operation operation : transaction.operations) {
        if (operation instanceof Append append) {
          writers.put(append, transaction.began);
        }
      }
    }
    Set<Append> missing = new HashSet<>(writers.keySet());
    for (int key : lists.keySet()) {
      for (int place = 0; place < lists.get(key).size(); place++) {
        Append append = new Append(key, lists.get(key).get(place));
        if (!missing.remove(append)) {
          return Optional.of("uncommitted or repeated: " + append);
        }
        order(writer(key, place - 1), writer(key, place));
      }
    }
    return missing.stream().findAny().map(append -> "lost: " + append);
  }

  private Optional<String> orderReads() {
    for (Transaction transaction : committed) {
      List<Operation> operations = transaction.operations;
      for (int i = 0; i < operations.size(); i++) {
        if (!(operations.get(i) instanceof Read read)) {
          continue;
        }
        List<Integer> last = lists.getOrDefault(read.key, List.of());
        if (!read.seen.equals(last.subList(0, Math.min(read.seen.size(), last.size())))) {
          return Optional.of("never a version: " + read);
        }
        for (int other = 0; other < operations.size(); other++) {
          if (operations.get(other) instanceof Append own
              && own.key == read.key
              && read.seen.contains(own.value) != (other < i)) {
            return Optional.of("out of its own order: " + read);
          }
        }
        order(writer(read.key, read.seen.size() - 1), transaction.began);
        order(transaction.began, writer(read.key, read.seen.size()));
      }
    }
    return Optional.empty();
  }

  private Optional<String> findCycle() {
    TreeSet<Long> times = new TreeSet<>();
    for (Transaction transaction : committed) {
      Collections.addAll(times, transaction.began, transaction.ended);
      order(-transaction.began, transaction.began);
      order(transaction.began, -transaction.ended);
    }
    for (long time : times) {
      Long next = times.higher(time);
      order(-time, next == null ? null : -next);
    }
    return Graphs.hasCycle(before) ? Optional.of("cycle") : Optional.empty();
  }

  private Long writer(int key, int place) {
    List<Integer> list = lists.getOrDefault(key, List.of());
    return place < 0 || place >= list.size() ? null : writers.get(new Append(key, list.get(place)));
  }

  private void order(Long first, Long second) {
    if (first != null && second != null && !first.equals(second)) {
      before.putEdge(first, second);
    }
  }
}
