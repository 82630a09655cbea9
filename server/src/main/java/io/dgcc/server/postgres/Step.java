package io.dgcc.server.postgres;

/** The work that one message has asked for. */
interface Step {
  /** Goes on as far as it can, and returns whether it has ended. It throws its failure. */
  boolean run();
}
