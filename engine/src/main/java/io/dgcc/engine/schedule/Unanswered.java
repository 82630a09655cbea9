package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Padding;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** Counts a session's calls that have no answer yet, and holds back a submitter past a limit. */
final class Unanswered {
  private final int limit;

  /**
   * The count is at {@link Padding#MIDDLE}, since submitters write it while workers read the rest.
   */
  private final AtomicIntegerArray count = new AtomicIntegerArray(Padding.LENGTH);

  private volatile boolean full;

  Unanswered(int limit) {
    this.limit = limit;
  }

  int count() {
    return count.get(Padding.MIDDLE);
  }

  /** Counts a call, and returns whether it is the only one. */
  boolean add() {
    return count.getAndIncrement(Padding.MIDDLE) == 0;
  }

  void remove(int calls) {
    if (count.addAndGet(Padding.MIDDLE, -calls) <= limit / 2 && full) {
      synchronized (this) {
        full = false;
        notifyAll();
      }
    }
  }

  /** Interrupts are kept. */
  void awaitRoom() {
    if (count() < limit) {
      return;
    }
    boolean interrupted = false;
    synchronized (this) {
      for (full = true; count() >= limit; full = true) {
        try {
          wait();
        } catch (InterruptedException kept) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
