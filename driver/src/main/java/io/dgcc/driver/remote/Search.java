package io.dgcc.driver.remote;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Wanted;
import io.dgcc.engine.program.Failures;
import io.dgcc.session.Address;
import io.dgcc.session.Setting;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds a node of a cluster that opens a session. It asks them in turn, but waits for none of them
 * for long before it asks the next too, since a paused node neither answers nor refuses.
 */
final class Search {
  private static final long STAGGER_MILLIS = 100;

  /** The pause before a node that has refused is asked again. */
  private static final long REST_NANOS = 100_000_000;

  /** It doubles with each try that runs out, so that a slow node is not given up for ever. */
  private static final long FIRST_TRY_MILLIS = 2_000;

  /** How long a reader holds out for a follower while one has not refused. */
  private static final long FOLLOWER_NANOS = 2_000_000_000;

  /** For each URL, the node that led last. */
  private static final Cache<String, ServerAddress.Node> LEADERS =
      CacheBuilder.newBuilder().maximumSize(1_000).build();

  private static final ImmutableSet<SqlState> PASSING =
      Sets.immutableEnumSet(
          SqlState.NOT_LEADER,
          SqlState.CONNECTION_BROKEN,
          SqlState.OUTCOME_UNKNOWN,
          SqlState.DATABASE_CLOSED);

  /** One node's part. The search's monitor guards it. */
  private static final class Candidate {
    final ServerAddress.Node node;
    @Nullable Attempt attempt;
    @Nullable Throwable failure;
    long tryMillis = FIRST_TRY_MILLIS;
    long endedNanos;

    Candidate(ServerAddress.Node node) {
      this.node = node;
    }
  }

  private final ServerAddress address;
  private final Address.Reads reads;
  private final boolean first;
  private final Consumer<Encoder> fields;
  private final List<Candidate> candidates = new ArrayList<>();
  private final long startNanos = System.nanoTime();
  private @Nullable Link found;
  private @Nullable DbException refusal;
  private boolean over;

  /**
   * Makes a search.
   *
   * @param left the node that the connection has just lost, or null if it is new
   * @param fields writes the request that opens a session, afresh for each try
   */
  Search(ServerAddress address, ServerAddress.@Nullable Node left, Consumer<Encoder> fields) {
    this.address = address;
    this.fields = fields;
    reads = address.reads();
    first = left == null;
    List<ServerAddress.Node> order = new ArrayList<>(address.nodes);
    if (reads == Address.Reads.LEADER) {
      ServerAddress.Node leader = LEADERS.getIfPresent(address.url);
      order.sort(Comparator.comparing(node -> !node.equals(leader)));
    } else {
      Collections.shuffle(order);
    }
    order.sort(Comparator.comparing(node -> node.equals(left)));
    order.forEach(node -> candidates.add(new Candidate(node)));
  }

  /**
   * Waits for a session, or throws a refusal that asking again would not mend. Interrupts are kept.
   *
   * @param millis how long, or 0 for no limit
   * @throws IOException with what each node said, once the time is up or the search is abandoned
   */
  synchronized Link run(long millis, BooleanSupplier abandoned) throws IOException {
    boolean interrupted = false;
    try {
      while (found == null) {
        if (refusal != null) {
          throw refusal;
        } else if (abandoned.getAsBoolean() || isLate(millis) || (first && isNobodyThere())) {
          throw new IOException(summary());
        }
        tryNext();
        try {
          wait(STAGGER_MILLIS);
        } catch (InterruptedException kept) {
          interrupted = true;
        }
      }
      if (reads == Address.Reads.LEADER) {
        LEADERS.put(address.url, found.node);
      }
      return found;
    } finally {
      over = true;
      candidates.stream().map(each -> each.attempt).filter(Objects::nonNull).forEach(Attempt::stop);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private boolean isLate(long millis) {
    return millis > 0
        && System.nanoTime() - startNanos > TimeUnit.MILLISECONDS.toNanos(millis)
        && candidates.stream()
            .noneMatch(each -> each.attempt != null && each.attempt.isInitializing());
  }

  /** No election is worth waiting for if not one node has answered. */
  private boolean isNobodyThere() {
    return candidates.stream()
        .allMatch(
            each -> each.failure instanceof IOException && each.tryMillis == FIRST_TRY_MILLIS);
  }

  private String summary() {
    return (reads == Address.Reads.LEADER
            ? "no node was found to lead"
            : "no node was found to serve")
        + candidates.stream()
            .map(
                each ->
                    each.node
                        + ": "
                        + (each.failure == null ? "it did not answer" : each.failure.getMessage()))
            .collect(Collectors.joining("; ", " (", ")"));
  }

  private void tryNext() {
    for (Candidate next : candidates) {
      if (next.attempt == null
          && (next.failure == null || System.nanoTime() - next.endedNanos >= REST_NANOS)) {
        Attempt attempt = new Attempt(address, next.node, next.tryMillis);
        Wanted wanted = wanted();
        next.attempt = attempt;
        candidates.remove(next);
        candidates.add(next);
        Background.POOL.execute(() -> run(next, attempt, wanted));
        return;
      }
    }
  }

  private Wanted wanted() {
    if (reads == Address.Reads.LEADER) {
      return Wanted.LEADER;
    } else if (System.nanoTime() - startNanos < FOLLOWER_NANOS
        && candidates.stream().anyMatch(each -> each.failure == null)) {
      return Wanted.FOLLOWER;
    }
    return reads == Address.Reads.CURRENT ? Wanted.WELL : Wanted.ANY;
  }

  private void run(Candidate candidate, Attempt attempt, Wanted wanted) {
    long begunNanos = System.nanoTime();
    try {
      succeeded(
          candidate,
          attempt.open(wanted, first && address.sessionSettings.containsKey(Setting.INIT), fields));
    } catch (IOException | RuntimeException | Error e) {
      failed(candidate, e, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - begunNanos));
    }
  }

  private synchronized void succeeded(Candidate candidate, Link link) {
    candidate.attempt = null;
    if (over || found != null) {
      link.close();
    } else {
      found = link;
      notifyAll();
    }
  }

  private synchronized void failed(Candidate candidate, Throwable failure, long tookMillis) {
    candidate.attempt = null;
    candidate.failure = failure;
    candidate.endedNanos = System.nanoTime();
    candidate.tryMillis *= tookMillis >= candidate.tryMillis ? 2 : 1;
    if (!(failure instanceof IOException) && !mayPass(Failures.of(failure))) {
      refusal = Failures.of(failure);
    }
    notifyAll();
  }

  /** A connection's own last session may still count against the server's limit. */
  private boolean mayPass(DbException failure) {
    return PASSING.stream().anyMatch(failure::is)
        || (!first && failure.is(SqlState.TOO_MANY_CONNECTIONS));
  }
}
