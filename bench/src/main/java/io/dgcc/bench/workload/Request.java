package io.dgcc.bench.workload;

import org.jspecify.annotations.Nullable;

/**
 * One transaction to run.
 *
 * @param weight what a commit adds to the {@link Tally}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Request(int procedure, long weight, @Nullable Object... arguments) {
  public int integer(int position) {
    return (Integer) arguments[position];
  }

  public int[] integers(int position) {
    return (int[]) arguments[position];
  }
}
