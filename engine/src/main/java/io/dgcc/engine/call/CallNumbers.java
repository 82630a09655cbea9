package io.dgcc.engine.call;

import io.dgcc.engine.expr.CallContext;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/** Gives calls their places in the order, and the seeds of their random numbers. */
public final class CallNumbers {
  private final AtomicLong last = new AtomicLong();
  public final long randomness = new SplittableRandom().nextLong() ^ System.nanoTime();

  /** Gives a call that is in no batch, or has had to wait, the next place. */
  public void stamp(Call call) {
    call.stamp(last.incrementAndGet(), CallContext.UNREAD, randomness);
  }

  /** The first of this many new numbers. */
  public long reserve(int count) {
    return last.getAndAdd(count) + 1;
  }

  public long last() {
    return last.get();
  }

  /** Makes sure that a number that was given before the database opened is not given again. */
  public void skip(long used) {
    last.accumulateAndGet(used, Math::max);
  }
}
