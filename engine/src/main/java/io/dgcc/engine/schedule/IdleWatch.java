package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Threads;
import io.dgcc.engine.call.Watch;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Looks after the transactions of the sessions that have an idle timeout. */
final class IdleWatch {
  private final Set<Session> sessions = ConcurrentHashMap.newKeySet();
  private final Watch watch;

  IdleWatch(Threads threads) {
    watch = new Watch(threads.named("idle-watch"), this::check);
  }

  /** Watches a session until its transaction ends. */
  void add(Session session) {
    sessions.add(session);
    watch.request();
  }

  private boolean check() {
    for (Session session : List.copyOf(sessions)) {
      // It goes first, so that a transaction which begins meanwhile is not lost sight of.
      sessions.remove(session);
      if (session.expireIfIdle()) {
        sessions.add(session);
      }
    }
    return !sessions.isEmpty();
  }

  void close() {
    watch.close();
  }
}
