package io.dgcc.planner.query.bind;

/** What a query does with the rows that it finds. */
public enum Locking {
  NONE,
  FOR_UPDATE,
  SKIP_LOCKED
}
