package io.dgcc.engine.transaction;

import io.dgcc.engine.program.Interruption;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.version.Draft;
import io.dgcc.storage.version.Drafts;
import java.util.List;

/** Stops a call that must wait for another connection. */
public abstract sealed class Conflict extends Interruption {
  private static final String OVER_HELD_ROW = ", over a row that another holds";

  /** What the call wanted. */
  final Wish wish;

  private Conflict(Wish wish) {
    this.wish = wish;
  }

  /** Who is in the way at this moment. */
  abstract List<Claimant> blockers();

  /** The failure of a deadlock's victim that waited for this. */
  DbException deadlock() {
    return SqlState.DEADLOCK.error(
        "Deadlock on table "
            + wish.table().spec().name()
            + (this instanceof OfRow ? OVER_HELD_ROW : "")
            + ": this transaction was rolled back; run it again");
  }

  /** Whether a victim waited for a row that another holds, and not for what another has read. */
  public static boolean isDeadlockOverRow(DbException failure) {
    return failure.is(SqlState.DEADLOCK)
        && String.valueOf(failure.getMessage()).contains(OVER_HELD_ROW);
  }

  /** A row that a transaction holds, in any of some columns. */
  static final class OfRow extends Conflict {
    /** Those who wait for the same make one line. */
    record Key(RowStore rows, int slot, long columns) {}

    final Key key;
    private final Drafts drafts;

    OfRow(Wish wish, Drafts drafts, int slot, long columns) {
      super(wish);
      this.drafts = drafts;
      this.key = new Key(wish.table().rows(), slot, columns);
    }

    @Override
    List<Claimant> blockers() {
      Draft holder = drafts.holderOf(key.rows, key.slot, key.columns);
      return holder == null || holder.owner().equals(wish.owner())
          ? List.of()
          : List.of((Claimant) holder.owner());
    }
  }

  /**
   * A row that another statement is changing at this moment. With the turn, the call can tell more.
   */
  static final class OfStatement extends Conflict {
    OfStatement(Wish wish) {
      super(wish);
    }

    @Override
    List<Claimant> blockers() {
      return List.of();
    }
  }

  /** Conditions that a change would break. */
  static final class OfClaims extends Conflict {
    private final List<Claim> claims;

    OfClaims(Wish wish, List<Claim> claims) {
      super(wish);
      this.claims = claims;
    }

    @Override
    List<Claimant> blockers() {
      return claims.stream().filter(claim -> claim.filed).map(claim -> claim.owner).toList();
    }
  }

  /** The transactions that use a table which DDL would change. */
  static final class OfTable extends Conflict {
    private final Locks locks;

    OfTable(Wish wish, Locks locks) {
      super(wish);
      this.locks = locks;
    }

    @Override
    List<Claimant> blockers() {
      return locks.usersOf(wish.table(), wish.owner());
    }
  }

  /** The wish of a call that has waited longer, and behind which this one must line up. */
  static final class OfWish extends Conflict {
    OfWish(Wish earlier) {
      super(earlier);
    }

    @Override
    List<Claimant> blockers() {
      return List.of();
    }
  }
}
