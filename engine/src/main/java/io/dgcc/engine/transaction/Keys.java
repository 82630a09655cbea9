package io.dgcc.engine.transaction;

import com.google.common.collect.Lists;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.commit.Committer;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.read.OwnWrites;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.version.Draft;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The part of a connection's transaction that writes in place and holds keys. One object serves the
 * connection's transactions in turn. Each method needs the {@link Seat}.
 */
final class Keys implements OwnWrites {
  private static final int LOSSES_BEFORE_GREED = 3;

  private record Savepoint(String name, int undoMark, int draftMark) {}

  private final Locks locks;
  private final Committer committer;
  private final Seat seat;
  final Claimant claimant;
  final Workbench bench;
  final RowWriter rows;
  final LockingView view;
  private final List<Savepoint> savepoints = new ArrayList<>();

  /** Whether a held row may be all that keeps something which was read from changing. */
  private boolean repeatsReads;

  /** How many transactions in a row were a deadlock's victims. */
  private int losses;

  // Where the running statement began.
  private int undoMark;
  private int draftMark;
  private int claimMark;
  private int tablesBefore;

  /** Whether anything has been let go that waiters have not been told of. */
  private boolean released;

  Keys(Locks locks, Committer committer, Seat seat, Claimant claimant, Workbench bench) {
    this.locks = locks;
    this.committer = committer;
    this.seat = seat;
    this.claimant = claimant;
    this.bench = bench;
    rows = bench.rows();
    claimant.writer = rows;
    view = new LockingView(locks, claimant, committer::catalog, this);
    rows.viewThrough(view);
  }

  @Override
  public Draft draft() {
    return claimant.draft;
  }

  @Override
  public long applyAsLong(Table table) {
    return rows.addedRows(table);
  }

  boolean isOpen() {
    return claimant.open;
  }

  /**
   * Readers that all go on to write keep killing one another, unless they take turns from the
   * start.
   */
  boolean isGreedy() {
    return losses == LOSSES_BEFORE_GREED;
  }

  void beginStatement(boolean serializable) {
    if (!claimant.open) {
      locks.versions.drafts().list(claimant.draft);
      claimant.beganNanos = System.nanoTime();
      seat.countTransaction(1);
      claimant.open = true;
    }
    repeatsReads |= serializable;
    undoMark = rows.mark();
    draftMark = claimant.draft.mark();
    claimMark = claimant.claimCount();
    tablesBefore = claimant.tables().length;
    claimant.draft.beginStatement();
  }

  /** Throws if the statement's changes break a condition that another transaction holds. */
  void verify() {
    if (rows.mark() > undoMark) {
      VarHandle.fullFence();
      view.verify(rows, undoMark);
    }
  }

  void forEachChangeOfStatement(RowWriter.Changed listener) {
    rows.forEachChange(undoMark, listener);
  }

  /** Undoes the statement's changes. It still holds all that it took. */
  void undoStatement() {
    rows.undo(undoMark, rows.mark());
  }

  /** Tells batches, before they can run, whether to look into graveyards. */
  void beforeLeavingSeat() {
    if (!claimant.buries && rows.hasBuried()) {
      claimant.buries = true;
      locks.burying.incrementAndGet();
    }
  }

  /** Lets go of the statement's claims. */
  void dropClaims() {
    released |= claimant.claimCount() > claimMark;
    claimant.dropClaims(claimMark);
  }

  /** Lets go of all that the statement took, once it has been undone. */
  void dropStatement() {
    dropClaims();
    claimant.draft.narrow();
    claimant.draft.endStatement();
    releaseRows(draftMark);
    released = true;
    dropTablesIfUnused();
  }

  /** A table that was only read, under READ COMMITTED, need not be kept from DDL. */
  void dropTablesIfUnused() {
    if (!claimant.draft.holdsFrom(draftMark)) {
      if (claimant.tables().length > tablesBefore) {
        released = true;
        claimant.tables(Arrays.copyOf(claimant.tables(), tablesBefore));
      }
    }
  }

  private void releaseRows(int from) {
    if (!claimant.draft.holdsFrom(from)) {
      return;
    }
    released = true;
    committer.open();
    try {
      locks.versions.release(claimant.draft, from);
      committer.changed(1);
      if (from == 0) {
        commitUndoLog();
      }
      committer.flush();
    } finally {
      committer.close();
    }
  }

  /** With no row held, every record is undone or committed, and its table may soon be gone. */
  private void commitUndoLog() {
    committer.changed(rows.mark());
    rows.commitTo(locks.versions);
    rows.forgetTables();
    undoMark = 0;
    savepoints.replaceAll(each -> new Savepoint(each.name, 0, 0));
  }

  void endStatement() {
    view.end();
    claimant.draft.endStatement();
    tablesBefore = claimant.tables().length;
    claimant.undoRecords = rows.mark();
  }

  /** Commits or rolls back, and has a call that has ended answered with that. */
  void end(boolean keep, Call call) {
    if (!keep) {
      rows.undo(0, rows.mark());
    }
    committer.open();
    try {
      if (!claimant.draft.isEmpty()) {
        committer.changed(1);
      }
      locks.versions.release(claimant.draft, 0);
      commitUndoLog();
      committer.add(call);
      committer.flush();
    } finally {
      committer.close();
      forget();
    }
  }

  /** Lets go of all but the rows, and ends the transaction. */
  void forget() {
    savepoints.clear();
    if (!claimant.open) {
      return;
    }
    claimant.dropClaims(0);
    claimant.dropTables();
    tablesBefore = 0;
    if (claimant.buries) {
      claimant.buries = false;
      locks.burying.decrementAndGet();
    }
    losses = claimant.waiter.doomed ? Math.min(losses + 1, LOSSES_BEFORE_GREED) : 0;
    repeatsReads = false;
    claimant.open = false;
    seat.countTransaction(-1);
    released = true;
  }

  /** Wakes those who wait for what has been let go. It does not need the seat. */
  void wakeWaiters() {
    if (released) {
      released = false;
      locks.waits.released(claimant);
    }
  }

  void savepoint(String name) {
    claimant.draft.savepoint();
    savepoints.add(new Savepoint(name, rows.mark(), claimant.draft.mark()));
  }

  /**
   * Undoes what followed a savepoint. Under SERIALIZABLE the keys stay held, since the client has
   * seen the data.
   */
  void rollbackTo(int savepoint) {
    Savepoint target = savepoints.get(savepoint);
    savepoints.subList(savepoint + 1, savepoints.size()).clear();
    rows.undo(target.undoMark, rows.mark());
    if (!repeatsReads) {
      releaseRows(target.draftMark);
    }
  }

  void release(int savepoint) {
    savepoints.subList(savepoint, savepoints.size()).clear();
  }

  /** The place of the last savepoint of a name, or -1. */
  int findSavepoint(String name) {
    return Lists.transform(savepoints, Savepoint::name).lastIndexOf(name);
  }
}
