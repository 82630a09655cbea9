package io.dgcc.engine.schedule;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The right to touch the data. A blocking caller takes it to run its own call; a worker takes it to
 * lead a batch, and then no new caller may go ahead of it.
 *
 * <p>A caller that finds another caller there has two ways to wait. Queueing its call for a batch
 * costs two hand-offs between threads, which pays only if calls are long enough to gain from a
 * graph. While they are short, it waits for the turn as for any lock.
 */
final class Turn {
  private static final long HAND_OFF_NANOS = 20_000;
  private static final long PARALLEL_GAIN_NANOS = 200_000;
  private static final int SMOOTHING_SHIFT = 3;
  private static final int SPINS = 1_000;

  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicInteger insisting = new AtomicInteger();
  private final long longCallNanos;
  private volatile boolean callsAreLong;
  private volatile boolean prioritized;
  private long callNanos;

  Turn(int workers) {
    longCallNanos = Math.max(HAND_OFF_NANOS, PARALLEL_GAIN_NANOS / workers);
  }

  /** Takes the turn for a caller's own call, or returns false if the call should be queued. */
  boolean takeForOwnCall() {
    if (insisting.get() > 0) {
      return false;
    }
    if (callsAreLong || prioritized) {
      return lock.tryLock();
    }
    // Two callers take turns without the kernel. In a crowd, spinning would only slow the holder.
    for (int spin = 0; spin < SPINS && lock.isLocked() && !lock.hasQueuedThreads(); spin++) {
      Thread.onSpinWait();
    }
    lock.lock();
    return true;
  }

  /** Takes the turn as soon as the callers that wait already have had it. */
  void take() {
    insisting.incrementAndGet();
    lock.lock();
    insisting.decrementAndGet();
  }

  void release() {
    lock.unlock();
  }

  boolean isWanted() {
    return lock.hasQueuedThreads();
  }

  /** Notes how long a call took. The thread has the turn. */
  void timed(long nanos) {
    callNanos += (Math.min(nanos, 2 * longCallNanos) - callNanos) >> SMOOTHING_SHIFT;
    if (callsAreLong != callNanos > longCallNanos) {
      callsAreLong = callNanos > longCallNanos;
    }
  }

  /** Sends every caller that must wait to the queues, which alone know priorities. */
  void heedPriorities() {
    prioritized = true;
  }
}
