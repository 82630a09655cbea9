package io.dgcc.planner.query.join;

/**
 * What things cost, in rows of a scan. The plans of routines are made from these too, so changing
 * one needs a new version of the semantics.
 */
final class UnitCost {
  static final double ROW = 1;

  /** A row that is reached through a secondary index, and so lies far from the one before. */
  static final double SCATTERED_ROW = 4;

  static final double GUESSED_SCATTERED_ROW = 1.05;

  static final double HASH_PROBE = 4;
  static final double SMALL_HASH_PROBE = 2;
  static final double PRIMARY_PROBE = 8;
  static final double SEEK = 25;

  /** A row in a hash table, a group or a sort. */
  static final double KEPT_ROW = 6;

  /** A row that a sort for the first few looks at. */
  static final double RANKED_ROW = 2;

  /**
   * Added to a read of a whole table. It conflicts with more than a seek does, and a small table
   * may grow, so an index is used even where there are few rows.
   */
  static final double WHOLE_TABLE = 200;

  /** One run of a correlated subquery. */
  static final double SUBQUERY = 200;

  /** How often a correlated subquery is taken to be run. */
  static final double RERUNS = 100;

  static final double MOST_ROWS = 1e30;

  private UnitCost() {}
}
