package io.dgcc.engine.commit;

import io.dgcc.engine.call.Threads;
import io.dgcc.engine.call.Watch;
import io.dgcc.engine.statistics.Garbage;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.version.Versions;
import java.util.List;
import java.util.function.Predicate;

/**
 * Sweeps old versions, and compacts the tables that the statistics name, between commits. Writers
 * do it as they go, and a thread of its own does what they leave when they stop.
 */
public final class Housekeeper {

  private final Turn turn;
  private final Committer committer;
  private final Versions versions;
  private final MemoryBudget budget;
  private final Garbage garbage;
  private final Predicate<Table> isInUse;
  private final Runnable onSweep;
  private final int worker;
  private final Watch watch;

  /** Whether a reader has ended for which something may be kept. */
  private volatile boolean unpinned;

  // Only the thread that has taken the turn touches this.
  /**
   * A stamp up to which even a little is worth sweeping, since it may keep dropped tables alive.
   */
  private long sweepPast;

  /**
   * Makes a housekeeper that frees space into a worker's hand, and moves no table that is in use.
   */
  public Housekeeper(
      Turn turn,
      Committer committer,
      Versions versions,
      MemoryBudget budget,
      Statistics statistics,
      Predicate<Table> isInUse,
      Runnable onSweep,
      int worker,
      Threads threads) {
    this.turn = turn;
    this.committer = committer;
    this.versions = versions;
    this.budget = budget;
    this.garbage = statistics.garbage();
    this.isInUse = isInUse;
    this.onSweep = onSweep;
    this.worker = worker;
    this.watch = new Watch(threads.named("sweeper"), () -> !tidyIfFree());
    committer.onNewCatalog(() -> sweepPast = versions.committed());
  }

  /** Hears, on any thread, that a reader has ended for which something may be kept. */
  public void unpinned() {
    if (!unpinned) {
      unpinned = true;
      watch.request();
    }
  }

  /** Comes before a write, so that one near the memory limit finds the space that others freed. */
  public boolean isNeededFirst() {
    return versions.hasRelics() && budget.isTight() && versions.canSweep();
  }

  /** Sweeps if that {@link #isNeededFirst}, and the thread has taken the turn. */
  public void sweepIfNeededFirst() {
    if (isNeededFirst() && turn.isTaken()) {
      sweep();
    }
  }

  /** Comes after a transaction, on a thread that does not have the turn, and may have no time. */
  public void afterTransaction(boolean hurried) {
    if (versions.hasBacklog() && (hurried || !(versions.canSweep() && tidyIfFree()))) {
      watch.request();
    }
  }

  /** Returns false if another thread has the turn. */
  private boolean tidyIfFree() {
    if (!turn.tryTake()) {
      return false;
    }
    try {
      committer.checkWhole();
      sweep();
      tidy();
    } catch (RuntimeException | Error failure) {
      committer.stop(failure, List.of());
    } finally {
      turn.release();
    }
    return true;
  }

  /** Does what is due. The thread has taken the turn, and no commit is open. */
  public void tidy() {
    assert turn.isTaken();
    if (isBehind() && versions.canSweep()) {
      sweep();
    }
    List<Table> sparse = garbage.tablesToCompact(committer.catalog());
    for (int i = 0; i < sparse.size(); i++) {
      compact(sparse.get(i));
    }
    if (isBehind()) {
      watch.request();
    }
  }

  private boolean isBehind() {
    return versions.hasBacklog() || versions.horizon() <= sweepPast;
  }

  private void sweep() {
    assert turn.isTaken();
    if (unpinned) {
      unpinned = false;
    }
    long bytesBefore = versions.sizeBytes();
    versions.sweep(worker);
    garbage.swept(Math.max(0, bytesBefore - versions.sizeBytes()));
    onSweep.run();
  }

  /** Rebuilds a table without its free space, if it can. Snapshots go on reading the old one. */
  private void compact(Table table) {
    if (isInUse.test(table)
        || (table.sizeBytes() > versions.roomBytes() && !versions.openPins().isEmpty())) {
      return;
    }
    long limitBytes = budget.limitBytes();
    budget.limit(Long.MAX_VALUE);
    Catalog next = committer.catalog();
    try {
      Catalog.Builder edits = next.toBuilder();
      edits.tables.put(table.spec().name(), table.compacted());
      next = edits.build();
      garbage.compacted();
    } catch (OutOfMemoryError noRoomForACopy) {
      // The table stays as it is, and reuses its free space.
      budget.recount(next.sizeBytes());
    } finally {
      budget.limit(limitBytes);
    }
    committer.install(next);
    committer.flush();
    sweep();
  }

  public void close() {
    watch.close();
  }
}
