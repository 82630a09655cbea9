package io.dgcc.engine.schedule;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The tuner is fed made-up times, so nothing here depends on the machine. */
class TunerTest {
  private static final long TARGET_NANOS = 20_000_000;
  private static final List<Tuner.Method> METHODS = List.of(Tuner.Method.values());

  /** The share of the calls that ran in graphs. */
  private static double run(Tuner tuner, long serialNanos, long graphNanos) {
    long calls = 0;
    long inGraphs = 0;
    for (int batch = 0; batch < 20_000; batch++) {
      int size = tuner.batchLimit();
      Tuner.Method method = tuner.method(size);
      boolean graph = method != Tuner.Method.SERIAL;
      tuner.ran(size, size * (graph ? graphNanos : serialNanos), method);
      calls += size;
      inGraphs += graph ? size : 0;
    }
    return (double) inGraphs / calls;
  }

  @Test
  void followsTheFasterMethodWhenTheWorkloadChanges() {
    Tuner tuner = new Tuner(METHODS, 2_000, TARGET_NANOS, 2);
    assertTrue(run(tuner, 10_000, 6_000) > 0.95);
    assertTrue(run(tuner, 10_000, 20_000) < 0.05);
    assertTrue(run(tuner, 10_000, 6_000) > 0.95);
  }

  @Test
  void triesNoGraphsForCallsTooShortToGain() {
    Tuner tuner = new Tuner(METHODS, 2_000, TARGET_NANOS, 2);

    assertEquals(0, run(tuner, 400, 1_500));
  }

  @Test
  void fitsFourBatchesInTheLatencyTarget() {
    Tuner tuner = new Tuner(METHODS, 2_000, TARGET_NANOS, 2);
    run(tuner, 50_000, 50_000);
    assertEquals(100, tuner.batchLimit());
  }

  @Test
  void keepsTheLimitWithoutATarget() {
    Tuner tuner = new Tuner(METHODS, 2_000, 0, 2);
    run(tuner, 50_000, 50_000);
    assertEquals(2_000, tuner.batchLimit());
  }

  @Test
  void choosesPiecesWhereTheyBeatWholeCalls() {
    Tuner tuner = new Tuner(METHODS, 2_000, 0, 8);
    int inPieces = 0;
    for (int batch = 0; batch < 10_000; batch++) {
      Tuner.Method method = tuner.method(1_000);
      tuner.ran(1_000, method == Tuner.Method.PIECES ? 4_000_000 : 10_000_000, method);
      inPieces += method == Tuner.Method.PIECES ? 1 : 0;
    }
    assertTrue(inPieces > 9_500, inPieces + " batches");
  }

  @Test
  void isNotMisledByAMachineThatSpeedsUpDuringATrial() {
    Tuner tuner = new Tuner(METHODS, 2_000, 0, 2);
    while (tuner.method(1_000) == Tuner.Method.SERIAL) {
      tuner.ran(1_000, 20_000_000, Tuner.Method.SERIAL);
    }
    int inGraphs = 0;
    for (int batch = 0; batch < 20; batch++) {
      Tuner.Method method = tuner.method(1_000);
      tuner.ran(1_000, method == Tuner.Method.SERIAL ? 5_000_000 : 10_000_000, method);
      inGraphs += method == Tuner.Method.SERIAL ? 0 : 1;
    }
    assertTrue(inGraphs <= 6, inGraphs + " batches");
  }
}
