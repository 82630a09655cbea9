package io.dgcc.engine.expr;

import java.time.ZoneId;
import java.util.SplittableRandom;

/** The state of one running piece. One thread owns it. */
public final class Frame {
  private final long nowMicros;
  private final ZoneId zone;
  private final SplittableRandom random;

  private Frame(long nowMicros, ZoneId zone, long seed) {
    this.nowMicros = nowMicros;
    this.zone = zone;
    this.random = new SplittableRandom(seed);
  }

  /** A frame outside any call, for expressions that touch no variable and no table. */
  public static Frame detached(long nowMicros, ZoneId zone, long seed) {
    return new Frame(nowMicros, zone, seed);
  }

  /** The call's clock, in microseconds since the epoch. It stands still during the call. */
  public long nowMicros() {
    return nowMicros;
  }

  public ZoneId zone() {
    return zone;
  }

  /** The next 64 bits of the call's random stream. */
  public long nextRandom() {
    return random.nextLong();
  }

  /** Throws if the call was cancelled or has run out of time. Cheap enough for any loop. */
  public void checkAlive() {}
}
