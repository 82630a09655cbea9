package io.dgcc.engine.transaction;

import io.dgcc.engine.read.OwnWrites;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.row.Row;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Search;
import io.dgcc.storage.table.SnapshotView;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.version.Draft;
import io.dgcc.storage.version.Heads;
import io.dgcc.storage.version.Image;
import io.dgcc.storage.version.Snapshot;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The view of a transaction's statements. It holds each row that they change, and finds rows in one
 * of two ways.
 *
 * <p>A <em>claiming</em> search files its condition and reads the newest rows, which then cannot
 * change. That is every search under SERIALIZABLE, and those of constraints and procedures.
 *
 * <p>Any other reads a snapshot of the statement's start. A row that has changed since is
 * <em>stale</em> when it is taken: it is held, so that it reads as it is now, and the statement
 * runs again on the same snapshot. So, as in H2, a row is changed only if it meets the condition
 * both as it was and as it is.
 */
final class LockingView extends NewestView {
  /** What FOR UPDATE holds: all but the row's existence, which a foreign key's child needs. */
  private static final long ALL_COLUMNS = ~AccessGuard.EXISTENCE;

  private final Claimant self;
  private final Draft draft;
  private final Supplier<Catalog> catalog;
  private final Snapshot ofStatement;
  private final SnapshotView snapshotView;
  private final OwnWrites own;

  private boolean readsSnapshot;
  private boolean forConstraint;

  /** Whether reading a row by its key holds it, as for a connection that keeps losing deadlocks. */
  private boolean greedy;

  /** Whether no other statement is running, but for long ones that have paused. */
  boolean alone;

  /** Whether the transaction held nothing when the statement began, and so heeds wishes. */
  private boolean newcomer;

  private boolean searched;
  private int staleRows;
  private int mostStaleRows;

  /**
   * The rows of the snapshot that have been deleted since, as far as the statement has met them.
   */
  private final Set<Long> gone = new HashSet<>();

  LockingView(Locks locks, Claimant self, Supplier<Catalog> catalog, OwnWrites own) {
    super(locks);
    this.self = self;
    this.draft = self.draft;
    this.catalog = catalog;
    this.own = own;
    ofStatement = new Snapshot(locks.versions);
    ofStatement.hide(gone);
    snapshotView = new SnapshotView(ofStatement);
    snapshotView.countOwnRowsWith(own);
  }

  /**
   * Starts an attempt at a statement.
   *
   * @param stamp that of its snapshot, or -1 if all its searches claim
   * @param staleRowsPassed how many stale rows it may pass over, to take them all in few attempts
   */
  void begin(long stamp, int staleRowsPassed, boolean greedily) {
    readsSnapshot = stamp >= 0;
    if (readsSnapshot) {
      if (stamp != ofStatement.stamp()) {
        gone.clear();
      }
      ofStatement.at(stamp, draft);
    }
    newest.follow(draft);
    forConstraint = false;
    greedy = greedily;
    newcomer = !self.holdsAny();
    searched = false;
    staleRows = 0;
    mostStaleRows = staleRowsPassed;
  }

  /** Lets go of the rows that were last used. */
  void end() {
    gone.clear();
    newest.forget();
    ofStatement.forget();
  }

  /** Whether the attempt passed over rows that it has to look at again. */
  boolean isStale() {
    return staleRows > 0;
  }

  /** Whether the attempt has looked for any row. */
  boolean hasSearched() {
    return searched;
  }

  private boolean usesSnapshot() {
    return readsSnapshot && !forConstraint;
  }

  @Override
  public void forConstraint(boolean on) {
    forConstraint = on;
  }

  @Override
  boolean isAlone() {
    return alone;
  }

  @Override
  Claimant self() {
    return self;
  }

  @Override
  boolean isSettled(long head, long stamp) {
    return Heads.isBefore(head, stamp) || draft.holds(head);
  }

  @Override
  boolean mayHaveBuried(Index index) {
    return !index.graveyard().isEmpty();
  }

  @Override
  @Nullable Row before(Table table, int slot) {
    return committed(table, slot);
  }

  /** Keeps DDL and compaction away from a table until the transaction ends. */
  private void use(Table table) {
    if (!self.uses(table.rows())) {
      useFirst(table);
    }
  }

  private void useFirst(Table table) {
    // DDL may have replaced it while a long statement let others run.
    if (!table.equals(catalog.get().tables().get(table.spec().name()))) {
      throw new Restart();
    }
    heedWishes(table, Wish::isToAlter);
    Table[] tables = Arrays.copyOf(self.tables(), self.tables().length + 1);
    tables[tables.length - 1] = table;
    self.tables(tables);
  }

  private boolean hasWishesToHeed() {
    return newcomer && locks.waits.wishes().length > 0;
  }

  private void heedWishes(Table table, Predicate<Wish> clashes) {
    if (!hasWishesToHeed()) {
      return;
    }
    for (Wish wish : locks.waits.wishes()) {
      if (wish.table().rows().equals(table.rows())
          && Waits.isSenior(wish, self)
          && clashes.test(wish)) {
        throw new Conflict.OfWish(wish);
      }
    }
  }

  private void file(Table table, Claim claim) {
    if (hasWishesToHeed()) {
      heedWishes(
          table,
          wish ->
              (wish.columns() & claim.columns) != 0
                  && (claim.covers(wish.after())
                      || (wish.slot() >= 0 && claim.covers(committed(table, wish.slot())))));
    }
    self.add(claim);
  }

  @Override
  public long cell(Table table, int slot, int column) {
    return (usesSnapshot() ? ofStatement : newest).cell(table.rows(), slot, column);
  }

  @Override
  public int find(
      Table table,
      Index index,
      @Nullable Object[] key,
      int offset,
      long columns,
      boolean toChange) {
    searched = true;
    use(table);
    if (toChange || (greedy && index.isPrimary() && columns != 0)) {
      // Holding the row at once spares a claim, and two such statements cannot block each other.
      long stamp = locks.versions.committed();
      int slot = index.find(key, offset);
      long head = slot < 0 ? 0 : Heads.of(table.rows(), slot);
      if (slot >= 0
          && (draft.holds(head) || (isCurrent(index, head, stamp) && hold(table, slot, head)))) {
        if (!toChange) {
          take(table, slot, Purpose.FOR_UPDATE);
        }
        return slot;
      } else if (slot >= 0 && Heads.isHeld(head) && !usesSnapshot()) {
        throw heldByAnother(table, slot, AccessGuard.WHOLE_ROW);
      }
    }
    return usesSnapshot()
        ? snapshotView.find(table, index, key, offset, columns, false)
        : findNewest(table, index, key, offset, columns);
  }

  /** Whether a row that a look-up gave is the one that the statement must change. */
  private boolean isCurrent(Index index, long head, long stamp) {
    return Heads.isBefore(head, usesSnapshot() && !index.isPrimary() ? ofStatement.stamp() : stamp);
  }

  @Override
  int findNewest(Table table, Index index, @Nullable Object[] key, int offset, long columns) {
    searched = true;
    file(table, Claim.ofPrefix(self, index, key, offset, index.width(), columns));
    long stamp = locks.versions.committed();
    int slot = index.find(key, offset);
    boolean sure =
        slot >= 0 ? isSettled(Heads.of(table.rows(), slot), stamp) : !mayHaveBuried(index);
    return sure
        ? slot
        : new Walk(Search.of(table, index, key, offset, index.width(), columns), index.graveyard())
            .next();
  }

  @Override
  public Slots scan(Search search) {
    Table table = search.table();
    searched = true;
    use(table);
    if (usesSnapshot()) {
      return snapshotView.scan(search);
    }
    Walk walk =
        new Walk(search, search.index().graveyard()) {
          /**
           * A row that meets the condition cannot change, but halves of two that do not might seem
           * to.
           */
          @Override
          public boolean isSteady() {
            again = Heads.of(table.rows(), slot) != head;
            return !again;
          }
        };
    Claim claim = walk.claim();
    file(
        table,
        self.hasManyLike(claim)
            ? Claim.ofPrefix(
                self,
                search.index(),
                search.key(),
                search.offset(),
                search.parts(),
                search.columns())
            : claim);
    return walk;
  }

  @Override
  public long count(Table table) {
    searched = true;
    if (usesSnapshot()) {
      use(table);
      return snapshotView.count(table);
    }
    Slots rows = scan(Search.all(table, 0));
    if (locks.usersOf(table, self).isEmpty()) {
      return table.rows().counts().at(Long.MAX_VALUE) + own.applyAsLong(table);
    }
    long count = 0;
    while (rows.next() >= 0) {
      count++;
    }
    return count;
  }

  private boolean hold(Table table, int slot, long head) {
    if (hasWishesToHeed()) {
      heedWishes(table, wish -> wish.slot() == slot);
    }
    return draft.tryHold(table.rows(), slot, head, 0);
  }

  @Override
  public boolean take(Table table, int slot, Purpose purpose) {
    boolean skips = purpose == Purpose.FOR_UPDATE_UNLESS_LOCKED;
    for (long head = Heads.of(table.rows(), slot);
        !draft.holds(head);
        head = Heads.of(table.rows(), slot)) {
      boolean stale = usesSnapshot() && !Heads.isBefore(head, ofStatement.stamp());
      if (skips && (stale || isWanted(table, slot))) {
        return false;
      } else if (Heads.isHeld(head)) {
        throw heldByAnother(table, slot, AccessGuard.WHOLE_ROW);
      } else if (stale && live(table, slot) == null && Heads.of(table.rows(), slot) == head) {
        replaceDeleted(table, slot);
        return passOver();
      } else if (hold(table, slot, head) && stale) {
        return passOver();
      }
    }
    if (purpose != Purpose.CHANGE) {
      draft.widen(Heads.of(table.rows(), slot), ALL_COLUMNS);
      VarHandle.fullFence();
      verify(table, slot, ALL_COLUMNS);
    }
    return true;
  }

  private boolean passOver() {
    if (++staleRows > mostStaleRows) {
      throw new Restart();
    }
    return false;
  }

  /** Hides a row that has been deleted, and holds the one that has its key now, if any does. */
  private void replaceDeleted(Table table, int slot) {
    Image old = ofStatement.row(table.rows(), slot);
    if (old != null) {
      forConstraint = true;
      int successor = findNewest(table, table.primary(), table.primary().keyOf(old), 0, 0);
      if (successor >= 0) {
        take(table, successor, Purpose.CHANGE);
      }
      forConstraint = false;
      gone.add(table.rows().rowId(slot));
    }
  }

  /** Whether another transaction has read a row, or waits for it. */
  private boolean isWanted(Table table, int slot) {
    return !brokenBy(table, slot, ALL_COLUMNS).isEmpty()
        || Arrays.stream(locks.waits.wishes())
            .anyMatch(wish -> wish.slot() == slot && wish.table().rows().equals(table.rows()));
  }

  @Override
  public void changing(Table table, int slot, long columns) {
    if (!draft.holds(Heads.of(table.rows(), slot)) && !take(table, slot, Purpose.CHANGE)) {
      throw new Restart();
    }
    draft.change(Heads.of(table.rows(), slot), columns);
  }

  @Override
  public void beforeAdding(Table table) {
    use(table);
  }

  @Override
  public void adding(Table table, int slot) {
    draft.holdNew(table.rows(), slot);
  }

  @Override
  void verify(Table table, int slot, long columns) {
    super.verify(table, slot, columns);
    if (hasWishesToHeed()) {
      heedWishes(
          table,
          wish ->
              wish.read() != null
                  && (wish.read().columns & columns) != 0
                  && (wish.read().covers(before(table, slot))
                      || wish.read().covers(live(table, slot))));
    }
  }

  /** Claims all of a table, and returns whether it is as it was at a stamp that is pinned. */
  boolean claimIfUnchanged(Table table, long stamp) {
    long count = 0;
    Slots rows = scan(Search.all(table, ALL_COLUMNS));
    for (int slot = rows.next(); slot >= 0; slot = rows.next(), count++) {
      if (!Heads.isBefore(Heads.of(table.rows(), slot), stamp)) {
        return false;
      }
    }
    return count == table.rows().counts().at(stamp);
  }
}
