package io.dgcc.bench.workload;

import java.math.BigDecimal;
import java.util.SplittableRandom;

/** Seeded random numbers and text. */
public final class Dice {
  private static final int LETTER_COUNT = 1 << 16;

  private static final String LETTERS =
      new String(
          new SplittableRandom(0).ints(LETTER_COUNT, 'a', 'z' + 1).toArray(), 0, LETTER_COUNT);

  private final SplittableRandom random;

  public Dice(long seed) {
    random = new SplittableRandom(seed);
  }

  public long bits() {
    return random.nextLong();
  }

  /** Both ends are included. */
  public int between(int least, int most) {
    // Scaling needs no division, and its bias is below the range over 2^32.
    return least + (int) (((bits() >>> 32) * (most - least + 1L)) >>> 32);
  }

  /** Like {@link #between}, but never the number that is taken. */
  public int other(int least, int most, int taken) {
    int drawn = between(least, most - 1);
    return drawn < taken ? drawn : drawn + 1;
  }

  public double fraction() {
    return random.nextDouble();
  }

  public boolean percent(int chance) {
    return between(0, 99) < chance;
  }

  public String text(int shortest, int longest) {
    int start = between(0, LETTER_COUNT - longest);
    return LETTERS.substring(start, start + between(shortest, longest));
  }

  public BigDecimal decimal(int leastUnscaled, int mostUnscaled, int scale) {
    return BigDecimal.valueOf(between(leastUnscaled, mostUnscaled), scale);
  }
}
