package io.dgcc.engine.transaction;

import io.dgcc.storage.index.AllEntries;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.index.Graveyard;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.row.Row;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowView;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Search;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.value.KeyBuffer;
import io.dgcc.storage.version.Draft;
import io.dgcc.storage.version.Drafts;
import io.dgcc.storage.version.Heads;
import io.dgcc.storage.version.Image;
import io.dgcc.storage.version.Snapshot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the newest committed rows, and stops its user at whatever another transaction holds.
 *
 * <p>A search meets the rows that others hold, and conflicts with one if that transaction's columns
 * are among those that it reads, and the row meets its condition as committed or as changed, or
 * could come to through an undo. A change is {@link #verify verified} against others' claims after
 * it is made. Since a reader files its claim before it looks at rows, one of the two always sees
 * the other.
 */
abstract class NewestView implements RowView {
  final Locks locks;
  final Drafts drafts;
  final Snapshot newest;
  private final KeyBuffer scratch = new KeyBuffer();
  private final List<Claim> candidates = new ArrayList<>();
  private final RowWriter.Changed verifier = this::verify;

  NewestView(Locks locks) {
    this.locks = locks;
    this.drafts = locks.versions.drafts();
    this.newest = new Snapshot(locks.versions);
  }

  /** On whose behalf the view is used. */
  abstract Claimant self();

  /** Whether the user has taken the turn. */
  abstract boolean isAlone();

  /** Whether a row with this head is as its live entries showed it, when a stamp was the last. */
  abstract boolean isSettled(long head, long stamp);

  /** Whether the graveyard of an index may have entries that matter. */
  abstract boolean mayHaveBuried(Index index);

  /** A search, with its claim made when first needed. */
  class Walk implements Slots {
    private final Search search;
    private final RowStore rows;
    private final KeyBuffer low;
    private final KeyBuffer high;
    private final AllEntries entries;
    private @Nullable Claim claim;
    private long stamp;
    int slot = -1;
    long head;
    boolean again;

    Walk(Search search, @Nullable Graveyard graveyard) {
      this.search = search;
      this.rows = search.table().rows();
      this.low = search.cursor().low().copy();
      this.high = search.cursor().high().copy();
      this.entries = new AllEntries(search.cursor(), graveyard);
    }

    final Claim claim() {
      if (claim == null) {
        claim = Claim.of(self(), search, low, high);
      }
      return claim;
    }

    @Override
    public final int next() {
      if (again) {
        again = false;
        if (belongs()) {
          return slot;
        }
      }
      do {
        for (slot = entries.next(); slot >= 0; slot = entries.next()) {
          if (belongs()) {
            entries.take();
            return slot;
          }
        }
        stamp = locks.versions.committed();
      } while (entries.nextStretch());
      return -1;
    }

    /** Whether the entry is that of its row as committed. */
    private boolean belongs() {
      while (true) {
        head = Heads.of(rows, slot);
        if (isSettled(head, stamp)) {
          return !entries.isBuried();
        }
        Image committed = committed(search.table(), slot);
        long columns = search.columns() | AccessGuard.EXISTENCE;
        long doubt = drafts.doubtOf(head);
        boolean changed = drafts.holderOf(rows, slot, columns) != null;
        boolean meets =
            changed && (claim().covers(committed) || claim().covers(live(search.table(), slot)));
        boolean doubtful = changed && ((doubt & 1) != 0 || drafts.doubtOf(head) != doubt);
        if (meets || doubtful) {
          Wish wish = Wish.toRead(search.table(), claim());
          throw meets || isAlone()
              ? new Conflict.OfRow(wish, drafts, slot, columns)
              : new Conflict.OfStatement(wish);
        } else if (Heads.of(rows, slot) == head) {
          return !changed && committed != null && hasKey(committed);
        }
      }
    }

    private boolean hasKey(Image row) {
      search.index().readKey(row, scratch);
      return entries.hasKey(scratch);
    }
  }

  /** A row as it was last committed, or null if it was not there. */
  final @Nullable Image committed(Table table, int slot) {
    Image row = newest.row(table.rows(), slot);
    return row == null || !table.primary().exists(row) ? null : row;
  }

  /**
   * A row as its page has it, or null if it has been deleted. Nothing is freed while writers run.
   */
  static @Nullable Row live(Table table, int slot) {
    RowStore rows = table.rows();
    return rows.cell(slot, table.primary().column(0)) == 0
        ? null
        : column -> rows.get(slot, column);
  }

  final Conflict heldByAnother(Table table, int slot, long columns) {
    return new Conflict.OfRow(
        new Wish(self(), table, null, slot, null, AccessGuard.WHOLE_ROW), drafts, slot, columns);
  }

  /** A key that another transaction has given up is not free until that commits. */
  @Override
  public final void taking(Table table, Index index, int slot) {
    if (!mayHaveBuried(index)) {
      return;
    }
    KeyBuffer key = new KeyBuffer();
    index.readKey(column -> table.rows().get(slot, column), key);
    KeyBuffer end = key.copy();
    end.beyond();
    Cursor buried = index.graveyard().range(key, end, false);
    long columns = index.columnSet() | AccessGuard.EXISTENCE;
    for (int other = buried.next(); other >= 0; other = buried.next()) {
      Draft holder = drafts.holderOf(table.rows(), other, columns);
      if (holder != null && !holder.owner().equals(self())) {
        throw heldByAnother(table, other, columns);
      }
    }
  }

  /** The row that has a key must be committed, and stay, for the key to be a duplicate. */
  @Override
  public final void duplicating(Table table, Index index, int slot) {
    @Nullable Object[] key = index.keyOf(column -> table.rows().get(slot, column));
    int other = findNewest(table, index, key, 0, index.isPrimary() ? 0 : index.columnSet());
    if (other < 0) {
      throw new Restart();
    }
    Draft holder = drafts.holderOf(table.rows(), other, AccessGuard.WHOLE_ROW);
    if (holder != null && !holder.owner().equals(self())) {
      throw heldByAnother(table, other, AccessGuard.WHOLE_ROW);
    }
  }

  abstract int findNewest(
      Table table, Index index, @Nullable Object[] key, int offset, long columns);

  /** Throws if a writer's changes from a mark on break a condition that another holds. */
  public final void verify(RowWriter writer, int mark) {
    writer.forEachChange(mark, verifier);
  }

  void verify(Table table, int slot, long columns) {
    List<Claim> broken = brokenBy(table, slot, columns);
    if (!broken.isEmpty()) {
      Row after = live(table, slot);
      @Nullable Object[] values = after == null ? null : table.row(slot);
      int stored = before(table, slot) == null ? -1 : slot;
      throw new Conflict.OfClaims(
          new Wish(
              self(),
              table,
              null,
              stored,
              values == null ? null : column -> values[column],
              columns),
          broken);
    }
  }

  /** A row that the view's user has changed, as it was before the user began. */
  abstract @Nullable Row before(Table table, int slot);

  /** Whether any claim is on a changed row's prefix and columns, whatever its condition. */
  final boolean isNearClaim(Table table, int slot, long columns) {
    collectCandidates(table, slot, columns);
    if (candidates.isEmpty()) {
      return false;
    }
    candidates.clear();
    return true;
  }

  private void collectCandidates(Table table, int slot, long columns) {
    boolean alive = table.rows().cell(slot, table.primary().column(0)) != 0;
    for (int i = 0; i < table.indexes().size(); i++) {
      Index index = table.indexes().get(i);
      for (long depths = index.claimedDepths(); depths != 0; depths &= depths - 1) {
        int depth = Long.numberOfTrailingZeros(depths);
        if (alive) {
          collect(index, depth, index.hash(slot, depth), columns);
        }
        boolean moved =
            !alive || (depth > 0 && !index.isPrimary() && (columns & index.columnSet()) != 0);
        Row before = moved ? before(table, slot) : null;
        if (before != null) {
          collect(index, depth, index.hash(before, depth), columns);
        }
      }
    }
  }

  final List<Claim> brokenBy(Table table, int slot, long columns) {
    collectCandidates(table, slot, columns);
    if (candidates.isEmpty()) {
      return List.of();
    }
    try {
      Row before = before(table, slot);
      Row after = live(table, slot);
      return candidates.stream()
          .filter(claim -> claim.covers(before) || claim.covers(after))
          .toList();
    } finally {
      candidates.clear();
    }
  }

  private void collect(Index index, int depth, long hash, long columns) {
    locks.claims.collect(Claim.nameOf(index, depth, hash), columns, self(), candidates);
  }
}
