package io.dgcc.bench.workload;

import java.util.Arrays;

/** Ranks from 0, drawn with a probability proportional to {@code 1 / (rank + 1)^theta}. */
final class Zipf {
  private final double[] cumulative;

  Zipf(int count, double theta) {
    cumulative = new double[count];
    double sum = 0;
    for (int rank = 0; rank < count; rank++) {
      sum += Math.pow(rank + 1, -theta);
      cumulative[rank] = sum;
    }
  }

  /** The rank for a uniform fraction below 1. */
  int rank(double fraction) {
    int found = Arrays.binarySearch(cumulative, fraction * cumulative[cumulative.length - 1]);
    return found >= 0 ? found : -found - 1;
  }
}
