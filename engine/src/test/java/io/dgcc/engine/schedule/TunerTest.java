package io.dgcc.engine.schedule;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;

/** The tuner is fed made-up times, so nothing here depends on the machine. */
class TunerTest {
  private static final long TARGET_NANOS = 20_000_000;

  private final Tuner tuner = new Tuner(Tuner.Graphs.WHEN_FASTER, 2_000, TARGET_NANOS, 2);

  /**
   * The share of the best rate that the tuner reaches, if each batch's time is off by some share.
   */
  private static double run(Tuner tuner, long serialNanos, long graphNanos, double noise) {
    Random random = new Random(1);
    double calls = 0;
    double nanos = 0;
    for (int batch = 0; batch < 20_000; batch++) {
      int size = tuner.batchLimit();
      long taken = size * (tuner.wantsGraph(size) ? graphNanos : serialNanos);
      tuner.ran(size, (long) (taken * (1 + noise * (2 * random.nextDouble() - 1))), 0);
      calls += size;
      nanos += (double) taken;
    }
    return calls * Math.min(serialNanos, graphNanos) / nanos;
  }

  @Test
  void followsTheFasterWayWhenTheWorkloadChanges() {
    assertTrue(run(tuner, 10_000, 6_000, 0) > 0.97);
    assertTrue(run(tuner, 10_000, 20_000, 0) > 0.96);
    assertTrue(run(tuner, 10_000, 6_000, 0) > 0.97);
  }

  @Test
  void losesLittleOnANoisyMachine() {
    assertTrue(run(tuner, 10_000, 12_500, 0.5) > 0.96);
    assertTrue(run(tuner, 12_500, 10_000, 0.5) > 0.96);
  }

  @Test
  void triesNoGraphsForCallsTooShortToGain() {
    assertEquals(1, run(tuner, 400, 1_500, 0));
  }

  @Test
  void takesNoCoreFromCallersThatCannotKeepItBusy() {
    int inGraphs = 0;
    for (int batch = 0; batch < 20_000; batch++) {
      boolean graph = tuner.wantsGraph(100);
      tuner.ran(100, graph ? 600_000 : 1_000_000, graph ? 1_600_000 : 1_000_000);
      inGraphs += graph ? 1 : 0;
    }
    assertTrue(inGraphs < 2_500, inGraphs + " batches");
  }

  @Test
  void fitsFourBatchesInTheLatencyTarget() {
    run(tuner, 50_000, 50_000, 0);
    assertEquals(100, tuner.batchLimit());
  }

  @Test
  void keepsTheLimitWithoutATarget() {
    Tuner untargeted = new Tuner(Tuner.Graphs.WHEN_FASTER, 2_000, 0, 2);
    run(untargeted, 50_000, 50_000, 0);
    assertEquals(2_000, untargeted.batchLimit());
  }
}
