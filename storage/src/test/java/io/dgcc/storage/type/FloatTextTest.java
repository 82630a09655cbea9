package io.dgcc.storage.type;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FloatTextTest {
  private static final int CASES = Integer.getInteger("cases", 20_000);

  @Test
  void digitsDoNotDependOnTheJavaRelease() {
    assertEquals("2.0E23", FloatText.of(Double.parseDouble("2e23")));
    assertEquals("2.1474836E9", FloatText.of(0x1p31f));
    assertEquals("4.9E-324", FloatText.of(Double.MIN_VALUE));
    assertEquals("-1.0E-4", FloatText.of(-1e-4));
    assertEquals("1.7976931348623157E308", FloatText.of(Double.MAX_VALUE));
  }

  @Test
  void javaWritesTheShortestDigitsWhereverItIsTrusted() {
    Random random = new Random(1);
    for (int i = 0; i < CASES; i++) {
      long digits = random.nextLong() >> random.nextInt(Long.SIZE) | 1;
      double number =
          i % 2 == 0
              ? Math.scalb((double) digits, -random.nextInt(70))
              : digits / Math.pow(10, random.nextInt(20));
      assertEquals(FloatText.shortest(number, false), FloatText.of(number));
      assertEquals(FloatText.shortest((float) number, true), FloatText.of((float) number));
    }
  }

  @Test
  void everyValueReadsBack() {
    Random random = new Random(2);
    for (int i = 0; i < CASES / 10; i++) {
      double number = Double.longBitsToDouble(random.nextLong());
      assertEquals(number, Double.parseDouble(FloatText.of(number)));
      float single = Float.intBitsToFloat(random.nextInt());
      assertEquals(single, Float.parseFloat(FloatText.of(single)));
    }
  }
}
