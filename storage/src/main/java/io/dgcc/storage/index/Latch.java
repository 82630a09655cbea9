package io.dgcc.storage.index;

import java.util.concurrent.atomic.AtomicInteger;

/** Mutual exclusion for a few hundred nanoseconds, where parking would cost more than the wait. */
public final class Latch {
  private static final int SPINS_BEFORE_YIELD = 200;

  private final AtomicInteger held = new AtomicInteger();

  public void acquire() {
    for (int spins = 0; !tryAcquire(); spins++) {
      pause(spins);
    }
  }

  boolean tryAcquire() {
    return held.get() == 0 && held.compareAndSet(0, 1);
  }

  @SuppressWarnings("ThreadPriorityCheck") // The holder may be waiting for this very core.
  static void pause(int spins) {
    if (spins < SPINS_BEFORE_YIELD) {
      Thread.onSpinWait();
    } else {
      Thread.yield();
    }
  }

  public void release() {
    held.setRelease(0);
  }
}
