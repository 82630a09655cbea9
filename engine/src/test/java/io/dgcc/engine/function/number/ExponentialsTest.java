package io.dgcc.engine.function.number;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExponentialsTest {
  @Test
  void powersAreRoundedCorrectly() {
    assertEquals(Math.E, Exponentials.exp(1));
    assertEquals(1.0986122886681098, Exponentials.log(3));
    Random random = new Random(1);
    for (int i = 0; i < 2_000; i++) {
      double base = random.nextDouble() * 20 - 10;
      int exponent = random.nextInt(40);
      assertEquals(
          new BigDecimal(base).pow(exponent).doubleValue(), Exponentials.pow(base, exponent));
    }
  }
}
