package io.dgcc.engine.vector;

/**
 * Ends work that ran ahead of a query's rows. The query is then run again a row at a time, which is
 * the one source of errors and of effects.
 */
public final class Abandon extends RuntimeException {
  public Abandon() {
    super(null, null, false, false);
  }
}
