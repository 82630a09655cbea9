package io.dgcc.engine.statistics;

import java.util.concurrent.atomic.LongAdder;

/** The counts of one procedure, or of all plain statements. */
public final class Tally {
  // Written only by the thread that has the engine's turn; a reader may see them a little late.
  long calls;
  long failures;

  // Those that ran beside others.
  final LongAdder callsBeside = new LongAdder();
  final LongAdder failuresBeside = new LongAdder();

  final Latencies latencies = new Latencies();

  /** Records the time from submission to answer of one call that stands for {@code weight}. */
  public void timed(long nanos, int weight) {
    latencies.add(nanos, weight);
  }
}
