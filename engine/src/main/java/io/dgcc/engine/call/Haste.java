package io.dgcc.engine.call;

import io.dgcc.engine.program.Interruption;

/**
 * Marks a thread that serves many connections, and so must neither wait nor work long for one. What
 * would do either asks {@link #check} before it has any effect, and is tried again on another
 * thread.
 */
public final class Haste {
  private static final ThreadLocal<Boolean> MARK = new ThreadLocal<>();

  private Haste() {}

  /** Stops the work of a call that began on such a thread. */
  public static final class NoTime extends Interruption {}

  /** Runs some work on a marked thread. Returns false if it has stopped for want of time. */
  public static boolean attempt(Runnable work) {
    MARK.set(true);
    try {
      work.run();
      return true;
    } catch (NoTime late) {
      return false;
    } finally {
      MARK.set(null);
    }
  }

  public static boolean applies() {
    return MARK.get() != null;
  }

  /** Throws {@link NoTime} on a marked thread. */
  public static void check() {
    if (applies()) {
      throw new NoTime();
    }
  }
}
