package io.dgcc.engine.transaction;

import io.dgcc.storage.row.Row;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * What a waiting call was stopped at. Transactions that hold nothing yet keep off it, so that the
 * call cannot starve. Those that hold keys do not, so a cycle of waits has only holders in it.
 *
 * @param read the search that it could not make, or null if it could not make a change
 * @param slot the stored row that it could not change, or -1
 * @param after that row, or a new one, as it would have left it
 * @param columns those that it would have changed; a change with no row at all is DDL's
 */
record Wish(
    Claimant owner,
    Table table,
    @Nullable Claim read,
    int slot,
    @Nullable Row after,
    long columns) {
  static Wish toRead(Table table, Claim claim) {
    return new Wish(claim.owner, table, claim, -1, null, 0);
  }

  static Wish toAlter(Claimant owner, Table table) {
    return new Wish(owner, table, null, -1, null, AccessGuard.WHOLE_ROW);
  }

  boolean isToAlter() {
    return read == null && slot < 0 && after == null;
  }
}
