package io.dgcc.engine.transaction;

import io.dgcc.storage.index.Slots;
import io.dgcc.storage.row.Row;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Search;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.version.Heads;
import io.dgcc.storage.version.Image;
import io.dgcc.storage.version.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * The view of a batch's calls while transactions hold keys. The calls commit before any statement
 * of a transaction runs again, so they hold nothing, and only look whether they meet what is held.
 * One worker owns a view.
 */
public final class CheckingView extends NewestView {
  private final Snapshot atStart;
  private Claimant self;
  private boolean nearClaim;
  private final RowWriter.Changed reviewer =
      (table, slot, columns) -> {
        if (!nearClaim && isNearClaim(table, slot, columns)) {
          nearClaim = true;
        }
      };

  public CheckingView(Locks locks) {
    super(locks);
    atStart = new Snapshot(locks.versions);
    self = locks.newClaimant(0);
  }

  /** Starts a batch, or a call that a claimant would wait for. */
  public void begin(Claimant asking) {
    self = asking;
    nearClaim = false;
    atStart.at(locks.versions.committed(), null);
    newest.follow(null);
  }

  @Override
  public void changed(RowWriter writer, int mark) {
    writer.forEachChange(mark, reviewer);
  }

  /**
   * Whether a graph's changes must be {@link #verify verified}. A worker cannot do that as it goes,
   * since another may be changing other columns of the row.
   */
  public boolean cameNearClaim() {
    return nearClaim;
  }

  @Override
  boolean isAlone() {
    return true;
  }

  @Override
  Claimant self() {
    return self;
  }

  @Override
  boolean isSettled(long head, long stamp) {
    return !Heads.isHeld(head);
  }

  @Override
  boolean mayHaveBuried(Index index) {
    return locks.burying.get() > 0 && !index.graveyard().isEmpty();
  }

  @Override
  @Nullable Row before(Table table, int slot) {
    Image row = atStart.row(table.rows(), slot);
    return row == null || !table.primary().exists(row) ? null : row;
  }

  @Override
  public boolean readsInPlace() {
    return true;
  }

  @Override
  public long cell(Table table, int slot, int column) {
    return table.rows().cell(slot, column);
  }

  @Override
  public int find(
      Table table,
      Index index,
      @Nullable Object[] key,
      int offset,
      long columns,
      boolean toChange) {
    return findNewest(table, index, key, offset, columns);
  }

  @Override
  int findNewest(Table table, Index index, @Nullable Object[] key, int offset, long columns) {
    int slot = index.find(key, offset);
    boolean sure = slot >= 0 ? !Heads.isHeld(Heads.of(table.rows(), slot)) : !mayHaveBuried(index);
    return sure ? slot : scan(Search.of(table, index, key, offset, index.width(), columns)).next();
  }

  @Override
  public Slots scan(Search search) {
    return new Walk(search, mayHaveBuried(search.index()) ? search.index().graveyard() : null);
  }

  @Override
  public long count(Table table) {
    if (!locks.isInUse(table)) {
      return table.rowCount();
    }
    long count = 0;
    for (Slots rows = scan(Search.all(table, 0)); rows.next() >= 0; ) {
      count++;
    }
    return count;
  }

  @Override
  public boolean take(Table table, int slot, Purpose purpose) {
    changing(table, slot, 0);
    return true;
  }

  @Override
  public void changing(Table table, int slot, long columns) {
    if (Heads.isHeld(Heads.of(table.rows(), slot))) {
      throw heldByAnother(table, slot, AccessGuard.WHOLE_ROW);
    }
  }

  @Override
  public void altering(Table table) {
    if (locks.isInUse(table)) {
      throw new Conflict.OfTable(Wish.toAlter(self, table), locks);
    }
  }
}
