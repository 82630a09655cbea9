package io.dgcc.engine.program;

/** Stops a call that must be undone and tried again later. No handler in SQL sees it. */
public final class Interruption extends RuntimeException {
  public Interruption() {
    super(null, null, false, false);
  }
}
