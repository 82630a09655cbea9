package io.dgcc.planner.query.join;

/**
 * How often something is run.
 *
 * @param once whether it cannot be more than once
 */
record Runs(double count, boolean once) {
  static final Runs ONCE = new Runs(1, true);

  /** An estimate of one row may be wrong, so what can run again is taken to. */
  private static final double FEWEST_REPEATS = 2;

  Runs times(double rows, boolean single) {
    return once && single
        ? ONCE
        : new Runs(Math.min(UnitCost.MOST_ROWS, Math.max(FEWEST_REPEATS, count * rows)), false);
  }

  /** The nearest of a few counts, so that plans for similar ones can be shared. */
  Runs rounded() {
    int exponent = Math.min(Math.getExponent(count), 24);
    return once ? this : new Runs(Math.scalb(FEWEST_REPEATS, exponent - exponent % 2), false);
  }
}
