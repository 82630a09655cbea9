package io.dgcc.engine.routine;

import io.dgcc.storage.error.SqlState;

/** What a statement does when it finds no row. */
public enum NoRow {
  /** Nothing: its variables keep their values. */
  IGNORE,
  /** Raises 02000, for a handler that is known to be there. */
  RAISE,
  /** Sets its variables to NULL, as an empty subquery does. */
  ASSIGN_NULLS;

  void raiseIfHandled() {
    if (this == RAISE) {
      throw SqlState.NO_DATA.error("No row was found");
    }
  }
}
