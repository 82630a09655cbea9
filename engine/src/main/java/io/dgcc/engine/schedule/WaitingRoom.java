package io.dgcc.engine.schedule;

import io.dgcc.engine.transaction.KeyTable;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Index;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The sessions whose next call waits for a key. Only the thread with the turn touches it. */
final class WaitingRoom {
  private final KeyTable keys;

  /** When each began to wait, in that order. */
  private final Map<Session, Long> sinceNanos = new LinkedHashMap<>();

  private final Set<Session> woken = new LinkedHashSet<>();

  WaitingRoom(KeyTable keys) {
    this.keys = keys;
  }

  boolean isEmpty() {
    return sinceNanos.isEmpty();
  }

  void enter(Session session) {
    sinceNanos.putIfAbsent(session, System.nanoTime());
    keys.startWaiting(session.transaction.claimant);
  }

  void leave(Session session) {
    if (!isEmpty() && sinceNanos.remove(session) != null) {
      woken.remove(session);
      keys.stopWaiting(session.transaction.claimant);
      wakeBehind(session);
    }
  }

  void wake(Session session) {
    if (sinceNanos.containsKey(session)) {
      woken.add(session);
    }
  }

  /** Wakes the calls that wait for this session, which has given up keys or its place. */
  void wakeBehind(Session ahead) {
    if (isEmpty()) {
      return;
    }
    for (Session session : sinceNanos.keySet()) {
      if (ahead.transaction.claimant.equals(session.transaction.claimant.blocker())) {
        woken.add(session);
      }
    }
  }

  @Nullable Session nextWoken() {
    if (woken.isEmpty()) {
      return null;
    }
    Session first = woken.iterator().next();
    woken.remove(first);
    return first;
  }

  /** Fails and wakes each call that has waited too long or is no longer wanted. */
  void expire(Catalog catalog) {
    sinceNanos.forEach(
        (session, since) -> {
          Call call = session.backlog.element();
          long waitedMillis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - since);
          DbException failure = call.away ? null : reasonToStop(call, waitedMillis, catalog);
          if (failure != null) {
            call.fail(failure);
            woken.add(session);
          }
        });
  }

  private static @Nullable DbException reasonToStop(Call call, long waitedMillis, Catalog catalog) {
    Session session = call.session();
    if (waitedMillis
        >= (call.lockWaitMillis < 0 ? session.lockTimeoutMillis : call.lockWaitMillis)) {
      return SqlState.LOCK_TIMEOUT.error(
          "Waited %d ms for table %s, where another transaction holds keys; see lockTimeout"
              .formatted(waitedMillis, awaitedTable(session, catalog)));
    }
    if (call.interrupted) {
      return SqlState.CANCELLED.error("The thread was interrupted; the statement did not run");
    }
    if (call.limitsWaiting && TimeUnit.MILLISECONDS.toNanos(waitedMillis) > call.timeoutNanos) {
      return SqlState.CANCELLED.error("The statement was cancelled by its query timeout");
    }
    return call.reasonNotWanted();
  }

  static String awaitedTable(Session session, Catalog catalog) {
    Index index = session.transaction.claimant.awaitedIndex();
    return String.join(", ", tablesOf(index == null ? Set.of() : Set.of(index), catalog));
  }

  static List<String> tablesOf(Set<Index> indexes, Catalog catalog) {
    return catalog.tables().values().stream()
        .filter(table -> !Collections.disjoint(indexes, table.indexes()))
        .map(table -> table.spec().name().toString())
        .toList();
  }

  int sessionCount() {
    return sinceNanos.size();
  }

  /** The sessions that wait for this one. */
  List<Long> behind(Session ahead) {
    return sinceNanos.keySet().stream()
        .filter(
            session -> ahead.transaction.claimant.equals(session.transaction.claimant.blocker()))
        .map(Session::id)
        .toList();
  }
}
