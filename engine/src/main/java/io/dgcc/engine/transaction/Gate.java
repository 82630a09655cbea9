package io.dgcc.engine.transaction;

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

  /** For so many transactions after a wait, a connection counts as one of the crowd. */
  private static final int CONTENDING_TRANSACTIONS = 64;

  private final Crowding crowding = new Crowding(System.nanoTime());
  private final AtomicReference<@Nullable Pass> inside = new AtomicReference<>();
  private final ReentrantLock line = new ReentrantLock(true);
  private volatile @Nullable Thread first;

  /**
   * One connection's way through the gate. Until it has waited, it touches nothing that others do.
   */
  final class Pass {
    private int contending;
    private boolean waited;

    /** Comes before a transaction's first statement, on a thread that does not have the turn. */
    void enter() {
      if (contending > 0 && crowding.singleFile() && !inside.compareAndSet(null, this)) {
        line.lock();
        try {
          waitAsFirst(this);
        } finally {
          line.unlock();
        }
      }
    }

    /** Notes that the transaction must wait for a key. */
    void blocked() {
      contending = CONTENDING_TRANSACTIONS;
      waited = true;
    }

    void leave(boolean sacrificed) {
      if (contending > 0) {
        crowding.ended(waited, sacrificed, System::nanoTime);
        waited = false;
        contending -= crowding.singleFile() ? 0 : 1;
        if (inside.compareAndSet(this, null)) {
          LockSupport.unpark(first);
        }
      }
    }
  }

  private void waitAsFirst(Pass pass) {
    long startNanos = System.nanoTime();
    first = Thread.currentThread();
    while (crowding.singleFile() && !inside.compareAndSet(null, pass)) {
      long leftNanos = PATIENCE_NANOS - (System.nanoTime() - startNanos);
      if (leftNanos <= 0) {
        inside.set(pass);
        break;
      }
      LockSupport.parkNanos(this, leftNanos);
    }
    first = null;
  }
}
