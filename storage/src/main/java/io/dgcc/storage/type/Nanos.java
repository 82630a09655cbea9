package io.dgcc.storage.type;

/** The lengths of the units of time, in nanoseconds. */
public final class Nanos {
  public static final long SECOND = 1_000_000_000L;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;

  private Nanos() {}
}
