package io.dgcc.engine.program;

/**
 * Stops a call that must be undone and tried again. Each reason is a class. No handler in SQL sees
 * it.
 */
public abstract class Interruption extends RuntimeException {
  protected Interruption() {
    super(null, null, false, false);
  }

  /** A loop has too many rounds to be unrolled while its call is bound. */
  public static final class TooManyRounds extends Interruption {}

  /** A piece has met a value for which the order of additions, or of draws, could matter. */
  public static final class NeedsOrder extends Interruption {}

  /** A plain write has run so long that it should hold keys, and let others run beside it. */
  public static final class LongWrite extends Interruption {}
}
