package io.dgcc.bench.paper.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

final class WavesTest {
  @Test
  void aChainGainsNothingFromMoreCores() {
    Waves chain = new Waves(List.of(new double[] {1_000}, new double[] {2_000}));
    assertEquals(3_000, chain.makespan(32));
    assertEquals(1, chain.parallelism());
  }

  @Test
  void aWaveLastsAsLongAsItsBusiestCoreAndTheBarrier() {
    assertEquals(5_500, new Waves(List.of(new double[] {4_000, 2_000, 3_000})).makespan(2));
  }

  @Test
  void buildingTakesCoresFromRunning() {
    double[] wave = new double[12];
    Arrays.fill(wave, 7);
    Waves waves = new Waves(List.of(wave)).scaled(12_000);
    assertEquals(3_500, waves.elapsed(12_000, 8), 1e-6);
    assertEquals(24_000, waves.elapsed(12_000, 1), 1e-6);
  }
}
