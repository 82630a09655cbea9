package io.dgcc.engine.journal;

/** Where commits go before their calls are answered. */
public interface Journal {
  /**
   * Takes the next commit. The engine stands still meanwhile, so this should wait only when the log
   * has fallen far behind. It never throws.
   *
   * @return false if the commit is empty and all before it is durable, so that the engine answers
   *     it; otherwise the journal must later {@link Commit#release} or {@link Commit#fail} it, in
   *     order
   */
  boolean append(Commit commit);

  /**
   * Lends the journal a thread that is about to wait for its own call's answer. The thread holds
   * nothing that others need, so it may be kept for as long as a sync takes.
   */
  default void attend() {}

  /**
   * Whether it must see every answer, a read's included, since another engine may have taken this
   * one's place. It then takes an empty commit from any thread, and without waiting.
   */
  default boolean confirmsReads() {
    return false;
  }

  /** Whether {@link #append} may soon wait. */
  default boolean isBehind() {
    return false;
  }
}
