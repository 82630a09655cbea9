package io.dgcc.engine.schedule;

import io.dgcc.engine.statistics.Crowding;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Lets interactive transactions begin one at a time while {@link Crowding} asks for it. It only
 * delays; keys alone keep transactions apart. A session that has not waited for a key walks past.
 *
 * <p>A running thread may go ahead of those in line, since waking one costs many transactions. The
 * first in line goes through after a moment whoever is inside, so none starves and none deadlocks.
 */
final class Gate {
  private static final long PATIENCE_NANOS = 500_000;

  private final Crowding crowding = new Crowding(System.nanoTime());
  private final AtomicReference<@Nullable Session> inside = new AtomicReference<>();
  private final ReentrantLock line = new ReentrantLock(true);
  private volatile @Nullable Thread first;

  /** Comes before a transaction's first statement, on its caller's thread. */
  void enter(Session session) {
    if (!session.contends) {
      return;
    }
    if (!crowding.singleFile()) {
      session.contends = false;
    } else if (!inside.compareAndSet(null, session)) {
      line.lock();
      try {
        waitAsFirst(session);
      } finally {
        line.unlock();
      }
    }
  }

  private void waitAsFirst(Session session) {
    long startNanos = System.nanoTime();
    first = Thread.currentThread();
    while (crowding.singleFile() && !inside.compareAndSet(null, session)) {
      long leftNanos = PATIENCE_NANOS - (System.nanoTime() - startNanos);
      if (leftNanos <= 0) {
        inside.set(session);
        break;
      }
      LockSupport.parkNanos(this, leftNanos);
    }
    first = null;
  }

  /** Notes that a session's call must wait for a key. The thread has the turn. */
  void blocked(Session session) {
    session.contends = true;
    session.waited = true;
  }

  /** Notes the end of a session's transaction. The thread has the turn. */
  void leave(Session session, boolean sacrificed) {
    crowding.ended(session.waited, sacrificed, System::nanoTime);
    session.waited = false;
    if (session.contends && inside.compareAndSet(session, null)) {
      LockSupport.unpark(first);
    }
  }
}
