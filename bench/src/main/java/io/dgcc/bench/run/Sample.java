package io.dgcc.bench.run;

import io.dgcc.bench.workload.Tally;
import org.HdrHistogram.Histogram;

/** What happened in one timed run. One thread uses it at a time. */
public final class Sample {
  public final Histogram latencyNanos = new Histogram(2);

  /** Every commit, those that came after the time was up included. */
  public final Tally committed = new Tally();

  public long commits;
  public long refusals;
  public long valuesRead;
  public long retries;
  public long elapsedNanos;

  public void add(Sample other) {
    latencyNanos.add(other.latencyNanos);
    committed.add(other.committed);
    commits += other.commits;
    refusals += other.refusals;
    valuesRead += other.valuesRead;
    retries += other.retries;
  }

  public double rate() {
    return commits * 1e9 / elapsedNanos;
  }
}
