package io.dgcc.engine.transaction;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Caller;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.call.Supervisor;
import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.commit.Committer;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.version.Pin;
import io.dgcc.storage.version.Versions;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Takes one connection's statements that hold keys through their attempts. An attempt that meets a
 * held key is undone, and lets go of what it took before it waits, so a statement that is a whole
 * transaction never deadlocks. Only in a transaction under READ COMMITTED does it keep its rows, as
 * in H2.
 */
final class StatementRun implements Supervisor {
  /** How long a statement runs, and then pauses, while a batch wants the turn. */
  private static final long SLICE_NANOS = 1_000_000;

  /**
   * Attempts on a snapshot after which a statement claims its conditions, and so must get through.
   */
  private static final int MOST_SNAPSHOT_ATTEMPTS = 24;

  private static final long NO_SNAPSHOT = -1;

  private final Versions versions;
  private final Committer committer;
  private final Seat seat;
  private final Keys keys;
  private final Caller caller;
  private final Pin pin;
  private final Draws draws = new Draws();

  // Of the running statement.
  private boolean serializable;
  private boolean keepsRows;
  private boolean begun;
  private boolean holdsFirst;
  private long stamp;
  private @Nullable Catalog stampCatalog;
  private int restarts;

  private long attemptStamp;
  private long sliceNanos;

  StatementRun(Versions versions, Committer committer, Seat seat, Keys keys, Caller caller) {
    this.versions = versions;
    this.committer = committer;
    this.seat = seat;
    this.keys = keys;
    this.caller = caller;
    this.pin = new Pin(versions, this);
  }

  /** Comes before a statement's first attempt. */
  void begin(boolean readCommitted, boolean wholeTransaction) {
    keepsRows = !wholeTransaction;
    serializable = !readCommitted;
    begun = false;
    holdsFirst = false;
    stamp = NO_SNAPSHOT;
    restarts = 0;
  }

  /**
   * Runs the statement to its end, or fails it, in the seat. Returns null, or else what it must
   * wait for.
   *
   * @param first what must be claimed before the statement runs
   */
  @Nullable Conflict attempt(Call call, @Nullable Consumer<LockingView> first) {
    while (true) {
      try {
        run(call, first);
        if (!keys.view.isStale()) {
          keys.verify();
          finish(call);
          return null;
        }
        restart(call);
      } catch (Bailout bailout) {
        undo(call);
      } catch (Restart changed) {
        restart(call);
      } catch (Haste.NoTime late) {
        abandon(call);
        throw late;
      } catch (Conflict conflict) {
        if (call.isHurried()) {
          abandon(call);
          throw new Haste.NoTime();
        }
        undo(call);
        backOff(conflict);
        return conflict;
      } catch (RuntimeException | Error thrown) {
        keys.rows.checkWhole();
        if (begun
            && keys.view.isStale()
            && thrown instanceof DbException failure
            && Failures.mayBeHandled(failure)) {
          restart(call);
        } else {
          fail(call, Failures.of(thrown));
          return null;
        }
      }
    }
  }

  /** Whether the statement has ended with the claims that had to come before it. */
  boolean holdsFirst() {
    return holdsFirst;
  }

  private void run(Call call, @Nullable Consumer<LockingView> first) {
    call.checkWanted();
    Catalog catalog = committer.catalog();
    call.resolve(catalog);
    call.checkMayWrite();
    Program program = call.program();
    if (!begun) {
      keys.beginStatement(serializable);
      begun = true;
    }
    keys.view.alone = seat.isAlone();
    attemptStamp = versions.committed();
    sliceNanos = 0;
    if (first != null) {
      keys.view.begin(NO_SNAPSHOT, 0, false);
      first.accept(keys.view);
      holdsFirst = true;
    }
    if (!readsSnapshot(program)) {
      stamp = NO_SNAPSHOT;
    } else if (stamp == NO_SNAPSHOT || !catalog.equals(stampCatalog)) {
      pin.close();
      stamp = attemptStamp;
      stampCatalog = catalog;
    }
    keys.view.begin(stamp, (1 << restarts) - 1, serializable && keys.isGreedy());
    draws.rewind();
    call.run(keys.bench.frame(keys.rows, call, call.firstValues(), program.slotCount()));
  }

  /** A procedure is a unit at every level, so it claims what it reads while it runs. */
  private boolean readsSnapshot(Program program) {
    return program.traits().skipsLocked()
        || (!serializable
            && program.kind() != Program.Kind.ROUTINE
            && restarts < MOST_SNAPSHOT_ATTEMPTS);
  }

  private void undo(Call call) {
    call.reset();
    if (begun) {
      keys.undoStatement();
    }
  }

  /**
   * Leaves nothing of a statement that will begin again on another thread, but what it has drawn.
   */
  private void abandon(Call call) {
    undo(call);
    if (begun) {
      keys.dropStatement();
    }
    keys.endStatement();
    pin.close();
  }

  private void restart(Call call) {
    undo(call);
    restarts = Math.min(restarts + 1, MOST_SNAPSHOT_ATTEMPTS);
  }

  private void backOff(Conflict conflict) {
    holdsFirst = false;
    boolean onSnapshot = stamp != NO_SNAPSHOT && conflict instanceof Conflict.OfRow;
    if (onSnapshot && keepsRows) {
      keys.dropClaims();
      keys.dropTablesIfUnused();
      keys.draft().endStatement();
    } else {
      keys.dropStatement();
    }
    if (onSnapshot) {
      pin(stamp);
    } else {
      stamp = NO_SNAPSHOT;
      pin.close();
    }
  }

  private void pin(long unswept) {
    if (!pin.isOpen()) {
      pin.openForWriter(unswept);
    }
  }

  private void finish(Call call) {
    if (!serializable) {
      keys.dropClaims();
      keys.dropTablesIfUnused();
    }
    cleanUp(call);
  }

  /** Fails the statement, in the seat. Under SERIALIZABLE, what it saw stays held. */
  void fail(Call call, DbException failure) {
    undo(call);
    call.fail(failure);
    if (begun && !serializable) {
      keys.dropStatement();
    }
    cleanUp(call);
  }

  private void cleanUp(Call call) {
    keys.endStatement();
    pin.close();
    stampCatalog = null;
    Program program = call.lastProgram();
    if (program != null && program.traits().counts()) {
      draws.clear();
      keys.bench.movedCounters().clear();
    }
  }

  /** Lets batches run, now and then, beside a long statement. Its keys keep them off its rows. */
  @Override
  public void check(long moreNanos) {
    sliceNanos += moreNanos;
    if (sliceNanos > SLICE_NANOS && caller.isTurnWanted()) {
      sliceNanos = 0;
      // The statement's cursors have copied entries, whose rows must stay where they are.
      pin(stamp == NO_SNAPSHOT ? attemptStamp : stamp);
      keys.beforeLeavingSeat();
      seat.leave();
      try {
        LockSupport.parkNanos(SLICE_NANOS);
      } finally {
        seat.enter(false);
        keys.view.alone = false;
      }
    }
  }

  @Override
  public long use(Sequence counter, ToLongFunction<Sequence> action, boolean takes) {
    return takes
        ? draws.next(counter, caller.lastDraw(counter), () -> committer.useBeside(counter, action))
        : committer.useBeside(counter, action);
  }
}
