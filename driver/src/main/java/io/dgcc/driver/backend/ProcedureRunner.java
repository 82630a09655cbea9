package io.dgcc.driver.backend;

import org.jspecify.annotations.Nullable;

/** A procedure, to which any thread may submit one connection's calls. */
public interface ProcedureRunner {
  /**
   * Queues a call, waiting only while too many are unanswered.
   *
   * @param ofOneClass whether the arguments came as an array such as a {@code String[]}, which Java
   *     spreads over varargs though it may be meant as one value
   */
  void submit(@Nullable Object[] arguments, boolean ofOneClass, Submitter submitter);

  /** Hears that some submitter {@link Submitter#wantsNoAnswer}. */
  void noteCancellation();
}
