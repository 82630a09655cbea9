package io.dgcc.bench.workload;

import java.util.Arrays;

/** The sum of the committed requests' weights, by procedure. One thread uses it at a time. */
public final class Tally {
  private static final int MOST_PROCEDURES = 16;

  private final long[] weights = new long[MOST_PROCEDURES];

  public void add(Request request) {
    weights[request.procedure()] += request.weight();
  }

  public void add(Tally other) {
    Arrays.setAll(weights, i -> weights[i] + other.weights[i]);
  }

  public long of(int procedure) {
    return weights[procedure];
  }
}
