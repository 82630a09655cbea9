package io.dgcc.bench.paper.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class DataflowTest {
  private static Dataflow of(double[] nanos, int[][] successors, int[] tasks) {
    return new Dataflow(List.of(new Dataflow.Timed(nanos, successors, tasks)));
  }

  @Test
  void aChainGainsNothingFromMoreCores() {
    Dataflow chain = of(new double[] {1_000, 2_000}, new int[][] {{1}, {}}, new int[] {0, 0});
    assertEquals(3_500, chain.makespan(32));
    assertEquals(1, chain.parallelism());
  }

  @Test
  void aTaskWaitsOnlyForThoseThatItFollows() {
    Dataflow graph =
        of(new double[] {1_000, 6_000, 3_000}, new int[][] {{2}, {}, {}}, new int[] {0, 1, 2});
    assertEquals(6_500, graph.makespan(2));
    assertEquals(10.0 / 6, graph.parallelism());
  }

  @Test
  void buildingTakesCoresFromRunning() {
    double[] nanos = new double[12];
    Arrays.fill(nanos, 7);
    Dataflow wide = of(nanos, new int[12][0], IntStream.range(0, 12).toArray()).scaled(12_000);
    assertEquals(4_500, wide.elapsed(12_000, 8), 1e-6);
    assertEquals(24_000, wide.elapsed(12_000, 1), 1e-6);
  }
}
