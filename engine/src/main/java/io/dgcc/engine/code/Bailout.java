package io.dgcc.engine.code;

/**
 * Thrown by generated code that meets what it does not handle, such as an overflow. Whoever started
 * the work undoes it and has the interpreter do it, so results and errors come from one place.
 */
public final class Bailout extends RuntimeException {
  public Bailout() {
    super(null, null, false, false);
  }
}
