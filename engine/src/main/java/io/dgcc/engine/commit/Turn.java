package io.dgcc.engine.commit;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The right to write. A batch, a lone call, DDL or a sweep <em>takes</em> it and has the data to
 * itself, but for snapshots. Any number of transactions' statements <em>share</em> it. A worker
 * that takes it goes ahead of new callers.
 *
 * <p>Sharers count themselves in lanes, each a cache line of its own, so that they do not slow one
 * another. A sharer counts itself and then looks at the lock; a taker locks and then looks at the
 * lanes.
 *
 * <p>A caller that finds another caller there has two ways to wait. Queueing its call for a batch
 * costs two hand-offs between threads, which pays only if calls are long enough to gain from a
 * graph. While they are short, it waits for the turn as for any lock.
 */
public final class Turn {
  private static final long HAND_OFF_NANOS = 20_000;
  private static final long PARALLEL_GAIN_NANOS = 200_000;
  private static final int SMOOTHING_SHIFT = 3;
  private static final int SPINS = 1_000;

  private static final int LANES = 32;
  private static final int LANE_WORDS = 16;
  private static final long NAP_NANOS = 20_000;

  /** A lane's low half counts sharers, and its high half open transactions. */
  private static final long TRANSACTION = 1L << Integer.SIZE;

  private final AtomicLongArray lanes = new AtomicLongArray((LANES + 1) * LANE_WORDS);

  /** A bit for each lane that may not be empty. It changes only under the lock. */
  private volatile int usedLanes;

  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicInteger insisting = new AtomicInteger();
  private final long longCallNanos;
  private volatile boolean callsAreLong;
  private volatile boolean prioritized;
  private long callNanos;

  public Turn(int workers) {
    longCallNanos = Math.max(HAND_OFF_NANOS, PARALLEL_GAIN_NANOS / workers);
  }

  /** Takes the turn for a caller's own call, or returns false if the call should be queued. */
  public boolean takeForOwnCall() {
    if (insisting.get() > 0) {
      return false;
    }
    if (callsAreLong || prioritized) {
      return tryTake();
    }
    // Two callers take turns without the kernel. In a crowd, spinning would only slow the holder.
    for (int spin = 0; spin < SPINS && lock.isLocked() && !lock.hasQueuedThreads(); spin++) {
      Thread.onSpinWait();
    }
    lock.lock();
    awaitSharers();
    return true;
  }

  /** Takes the turn as soon as the callers that wait already have had it. */
  public void take() {
    lock();
    awaitSharers();
  }

  /** Takes the turn unless another thread has taken it. */
  public boolean tryTake() {
    if (!lock.tryLock()) {
      return false;
    }
    awaitSharers();
    return true;
  }

  private void lock() {
    assert !isTaken() : "The turn is taken twice";
    insisting.incrementAndGet();
    lock.lock();
    insisting.decrementAndGet();
  }

  private void awaitSharers() {
    for (int left = usedLanes; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      for (int spin = 0; (int) lanes.get(wordOf(lane)) != 0; spin++) {
        if (spin < SPINS) {
          Thread.onSpinWait();
        } else {
          LockSupport.parkNanos(NAP_NANOS);
        }
      }
      if (lanes.get(wordOf(lane)) == 0) {
        usedLanes = usedLanes & ~(1 << lane);
      }
    }
  }

  public void release() {
    lock.unlock();
  }

  /** Whether this thread has taken the turn. */
  public boolean isTaken() {
    return lock.isHeldByCurrentThread();
  }

  /** The lane of a session. */
  public static int laneOf(long session) {
    return (int) (session % LANES);
  }

  private static int wordOf(int lane) {
    return (lane + 1) * LANE_WORDS;
  }

  public void share(int lane) {
    lanes.incrementAndGet(wordOf(lane));
    if (lock.isLocked() || (usedLanes & 1 << lane) == 0) {
      unshare(lane);
      for (int spin = 0; spin < SPINS && lock.isLocked() && !lock.hasQueuedThreads(); spin++) {
        Thread.onSpinWait();
      }
      lock();
      use(lane);
      lanes.incrementAndGet(wordOf(lane));
      lock.unlock();
    }
  }

  /** Shares the turn, unless that would mean to wait. */
  public boolean tryShare(int lane) {
    lanes.incrementAndGet(wordOf(lane));
    if (!lock.isLocked() && (usedLanes & 1 << lane) != 0) {
      return true;
    }
    unshare(lane);
    if (!lock.tryLock()) {
      return false;
    }
    use(lane);
    lanes.incrementAndGet(wordOf(lane));
    lock.unlock();
    return true;
  }

  private void use(int lane) {
    if ((usedLanes & 1 << lane) == 0) {
      assert isTaken();
      usedLanes = usedLanes | 1 << lane;
    }
  }

  public void unshare(int lane) {
    lanes.decrementAndGet(wordOf(lane));
  }

  /**
   * Counts a transaction that may hold keys, or with -1 its end. The thread has or shares the turn.
   */
  public void countTransaction(int lane, int change) {
    use(lane);
    lanes.addAndGet(wordOf(lane), change * TRANSACTION);
  }

  /** Whether any transaction may hold keys. The thread has taken the turn. */
  public boolean hasTransactions() {
    assert isTaken();
    for (int left = usedLanes; left != 0; left &= left - 1) {
      if (lanes.get(wordOf(Integer.numberOfTrailingZeros(left))) >= TRANSACTION) {
        return true;
      }
    }
    return false;
  }

  /** Whether another thread waits to take the turn, or to share it. */
  public boolean isWanted() {
    return lock.hasQueuedThreads() || (lock.isLocked() && !isTaken());
  }

  /** Notes how long a call took. The thread has the turn. */
  public void timed(long nanos) {
    callNanos += (Math.min(nanos, 2 * longCallNanos) - callNanos) >> SMOOTHING_SHIFT;
    if (callsAreLong != callNanos > longCallNanos) {
      callsAreLong = callNanos > longCallNanos;
    }
  }

  /** Sends every caller that must wait to the queues, which alone know priorities. */
  public void heedPriorities() {
    prioritized = true;
  }
}
