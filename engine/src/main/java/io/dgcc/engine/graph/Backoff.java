package io.dgcc.engine.graph;

import java.util.concurrent.locks.LockSupport;

/** Waits for another worker: spinning at first, and then giving way to it. */
final class Backoff {
  private static final int SPINS = 2_000;
  private static final int YIELDS = 20;
  private static final long NAP_NANOS = 50_000;

  private Backoff() {}

  /** Waits a moment, and returns the next round's number. Rounds start at 0. */
  @SuppressWarnings("ThreadPriorityCheck") // The thread that is waited for may need this core.
  static int pause(int round) {
    if (round < SPINS) {
      Thread.onSpinWait();
    } else if (round < SPINS + YIELDS) {
      Thread.yield();
    } else {
      LockSupport.parkNanos(NAP_NANOS);
      return round;
    }
    return round + 1;
  }

  /** Whether the wait is so long that the other worker has probably lost its core. */
  static boolean isLong(int round) {
    return round >= SPINS;
  }
}
