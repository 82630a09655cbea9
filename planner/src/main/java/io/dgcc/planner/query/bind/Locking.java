package io.dgcc.planner.query.bind;

import io.dgcc.planner.query.join.JoinGroup;

/** What a query does with the rows that it finds. */
public enum Locking {
  NONE,
  FOR_UPDATE,
  SKIP_LOCKED;

  JoinGroup hold(JoinGroup rows) {
    return this == NONE ? rows : rows.held(this == SKIP_LOCKED);
  }
}
