package io.dgcc.bench.workload;

import java.math.BigDecimal;
import java.util.SplittableRandom;

/** Seeded random numbers and text. */
public final class Dice {
  private static final int LETTER_COUNT = 1 << 16;

  private final SplittableRandom random;
  private final String letters;

  public Dice(long seed) {
    random = new SplittableRandom(seed);
    letters = new String(random.ints(LETTER_COUNT, 'a', 'z' + 1).toArray(), 0, LETTER_COUNT);
  }

  /** Both ends are included. */
  public int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  public double fraction() {
    return random.nextDouble();
  }

  public boolean percent(int chance) {
    return random.nextInt(100) < chance;
  }

  public String text(int shortest, int longest) {
    int start = random.nextInt(LETTER_COUNT - longest);
    return letters.substring(start, start + between(shortest, longest));
  }

  public BigDecimal decimal(int leastUnscaled, int mostUnscaled, int scale) {
    return BigDecimal.valueOf(between(leastUnscaled, mostUnscaled), scale);
  }
}
