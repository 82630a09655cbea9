package io.dgcc.engine.statistics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** The tuner is fed made-up times, so nothing here depends on the machine. */
class TunerTest {
  private static final long TARGET_NANOS = 20_000_000;

  /** The share of the calls that ran in graphs. */
  private static double run(Tuner tuner, long serialNanos, long graphNanos) {
    long calls = 0;
    long inGraphs = 0;
    for (int batch = 0; batch < 20_000; batch++) {
      int size = tuner.batchLimit();
      boolean graph = tuner.useGraphs();
      tuner.ran(size, size * (graph ? graphNanos : serialNanos), graph);
      calls += size;
      inGraphs += graph ? size : 0;
    }
    return (double) inGraphs / calls;
  }

  @Test
  void followsTheFasterMethodWhenTheWorkloadChanges() {
    Tuner tuner = new Tuner(2_000, TARGET_NANOS, 2);
    assertTrue(run(tuner, 10_000, 6_000) > 0.95);
    assertTrue(run(tuner, 10_000, 20_000) < 0.05);
    assertTrue(run(tuner, 10_000, 6_000) > 0.95);
  }

  @Test
  void triesNoGraphsForCallsTooShortToGain() {
    Tuner tuner = new Tuner(2_000, TARGET_NANOS, 2);
    assertTrue(run(tuner, 400, 1_500) < 0.05);
    assertEquals(0, run(tuner, 400, 1_500));
  }

  @Test
  void fitsFourBatchesInTheLatencyTarget() {
    Tuner tuner = new Tuner(2_000, TARGET_NANOS, 2);
    run(tuner, 50_000, 50_000);
    assertEquals(100, tuner.batchLimit());
  }

  @Test
  void keepsTheLimitWithoutATarget() {
    Tuner tuner = new Tuner(2_000, 0, 2);
    run(tuner, 50_000, 50_000);
    assertEquals(2_000, tuner.batchLimit());
  }
}
