package io.dgcc.bench.paper;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

final class SimulationTest {
  @Test
  void aChainGainsNothingFromMoreCores() {
    assertEquals(
        3_000, Simulation.makespan(List.of(new double[] {1_000}, new double[] {2_000}), 32));
  }

  @Test
  void aWaveLastsAsLongAsItsBusiestCoreAndTheBarrier() {
    assertEquals(5_500, Simulation.makespan(List.of(new double[] {4_000, 2_000, 3_000}), 2));
  }

  @Test
  void buildingTakesCoresFromRunning() {
    double[] wave = new double[12];
    Arrays.fill(wave, 1_000);
    assertEquals(3_500, Simulation.elapsed(List.of(wave), 12_000, 8));
  }
}
