package io.dgcc.engine.statistics;

/** The counts of one procedure, or of all plain statements. */
public final class Tally {
  // Written only by the thread that has the engine's turn; a reader may see them a little late.
  long calls;
  long failures;

  final Latencies latencies = new Latencies();

  /** Records the time from submission to answer of one call that stands for {@code weight}. */
  public void timed(long nanos, int weight) {
    latencies.add(nanos, weight);
  }
}
