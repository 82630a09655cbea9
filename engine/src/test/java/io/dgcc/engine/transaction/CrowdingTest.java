package io.dgcc.engine.transaction;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** The policy is fed made-up times, so nothing here depends on the machine. */
class CrowdingTest {
  private final Crowding crowding = new Crowding(0);
  private long now;

  /** The share of twenty seconds that is spent in single file. */
  private double run(int waitingOneIn, long crowdNanos, long singleFileNanos) {
    long span = 20_000_000_000L;
    long inSingleFile = 0;
    for (long i = 1, end = now + span; now < end; i++) {
      boolean single = crowding.singleFile();
      now += single ? singleFileNanos : crowdNanos;
      inSingleFile += single ? singleFileNanos : 0;
      crowding.ended(!single && i % waitingOneIn == 0, false, () -> now);
    }
    return (double) inSingleFile / span;
  }

  @Test
  void linesUpShortTransactionsUntilTheCrowdHasGone() {
    assertTrue(run(2, 140_000, 3_000) > 0.98);
    assertTrue(run(1_000, 3_000, 3_000) < 0.25);
    assertEquals(0, run(1_000, 3_000, 3_000));
  }

  @Test
  void leavesTransactionsThatPauseToOverlap() {
    assertTrue(run(2, 50_000, 400_000) < 0.03);
  }

  @Test
  void doesNotCountDeadlockVictimsAsProgress() {
    for (int i = 0; !crowding.singleFile(); i++) {
      now += 10_000;
      crowding.ended(true, i % 10 != 0, () -> now);
    }
    for (int i = 0; i < 10_000; i++) {
      now += 20_000;
      crowding.ended(false, false, () -> now);
      assertTrue(crowding.singleFile());
    }
  }
}
