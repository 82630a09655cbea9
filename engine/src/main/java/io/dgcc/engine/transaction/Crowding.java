package io.dgcc.engine.transaction;

import java.util.function.LongSupplier;

/**
 * Decides whether interactive transactions that fight over keys should run one at a time.
 *
 * <p>A thread that loses its core keeps its keys, so in a crowd most transactions wait, and many
 * deadlock. Short transactions are far faster in single file; those that pause between statements
 * are not. So single file is tried when many wait, and kept while it commits more.
 */
final class Crowding {
  private static final int FEWEST_TRANSACTIONS = 32;
  private static final long PERIOD_NANOS = 10_000_000;
  private static final int CROWDED_ONE_IN = 8;

  /** The crowd must drain, and one pause of the JVM must not decide. */
  private static final int SLOW_PERIODS_TO_GIVE_UP = 3;

  private static final long LONGEST_SINGLE_FILE_NANOS = 4_000_000_000L;
  private static final long SHORTEST_REST_NANOS = 50_000_000;
  private static final long LONGEST_REST_NANOS = 4_000_000_000L;

  private volatile boolean singleFile;
  private long periodStartNanos;
  private long changedNanos;
  private long restNanos;
  private int ended;
  private int survived;
  private int waited;
  private double crowdRate;
  private int slowPeriods;

  Crowding(long nowNanos) {
    periodStartNanos = nowNanos;
    changedNanos = nowNanos;
  }

  boolean singleFile() {
    return singleFile;
  }

  /** Notes a transaction's end: whether it waited for a key, and whether a deadlock ended it. */
  synchronized void ended(boolean didWait, boolean sacrificed, LongSupplier clock) {
    waited += didWait ? 1 : 0;
    survived += sacrificed ? 0 : 1;
    if (++ended % FEWEST_TRANSACTIONS != 0) {
      return;
    }
    long now = clock.getAsLong();
    if (now - periodStartNanos >= PERIOD_NANOS) {
      endPeriod((double) survived / (now - periodStartNanos), now);
      periodStartNanos = now;
      ended = 0;
      survived = 0;
      waited = 0;
    }
  }

  private void endPeriod(double rate, long now) {
    if (!singleFile) {
      if (waited * CROWDED_ONE_IN >= ended && now - changedNanos >= restNanos) {
        crowdRate = rate;
        slowPeriods = 0;
        change(true, now);
      }
      return;
    }
    slowPeriods = rate < crowdRate ? slowPeriods + 1 : 0;
    if (slowPeriods == SLOW_PERIODS_TO_GIVE_UP) {
      restNanos = Math.min(LONGEST_REST_NANOS, Math.max(SHORTEST_REST_NANOS, 2 * restNanos));
      change(false, now);
    } else if (now - changedNanos >= LONGEST_SINGLE_FILE_NANOS) {
      restNanos = 0;
      change(false, now);
    }
  }

  private void change(boolean next, long now) {
    singleFile = next;
    changedNanos = now;
  }
}
