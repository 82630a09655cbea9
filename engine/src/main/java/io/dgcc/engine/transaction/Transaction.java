package io.dgcc.engine.transaction;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallState;
import io.dgcc.engine.call.Caller;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.commit.Committer;
import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.read.OwnWrites;
import io.dgcc.engine.read.Reader;
import io.dgcc.engine.read.Reading;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.table.Table;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection's transactions, one after another. It runs each of the connection's calls that is
 * not in a batch, on a thread that may block, and has it answered. One thread uses it at a time.
 *
 * <p>A read-only transaction keeps a snapshot. Under READ COMMITTED each query takes a new one. Any
 * other statement holds {@link Keys}.
 */
public final class Transaction {
  /** Changes and claims that a hurried thread has the time to commit or undo. */
  private static final int MOST_ENDED_IN_HASTE = 1_000;

  private final Transactions shared;
  private final Committer committer;
  private final Waits waits;
  private final Caller caller;
  private final Claimant claimant;
  private final Seat seat;
  private final Gate.Pass pass;
  private final Reader reader;
  private @Nullable Keys madeKeys;
  private @Nullable StatementRun madeRun;

  /** The clock, which stands still from the first time that a statement reads it. */
  private long nowMicros = CallContext.UNREAD;

  /** Why the transaction was rolled back before its client could know, until the client ends it. */
  private @Nullable DbException loss;

  public Transaction(Transactions shared, Caller caller) {
    this.shared = shared;
    this.committer = shared.committer();
    this.waits = shared.locks().waits();
    this.caller = caller;
    this.claimant = shared.locks().newClaimant(caller.id());
    this.seat = new Seat(shared.turn(), caller.id());
    this.pass = shared.locks().gate.new Pass();
    this.reader = new Reader(shared.reads(), caller);
  }

  public Claimant claimant() {
    return claimant;
  }

  public Reader reader() {
    return reader;
  }

  private Keys keys() {
    if (madeKeys == null) {
      madeKeys = new Keys(shared.locks(), committer, seat, claimant, shared.benches().get());
    }
    return madeKeys;
  }

  private StatementRun statements() {
    if (madeRun == null) {
      madeRun = new StatementRun(shared.versions(), committer, seat, keys(), caller);
    }
    return madeRun;
  }

  /** The transaction's own changes, if it may have any. */
  public @Nullable OwnWrites ownWrites() {
    return claimant.open && !claimant.draft.isEmpty() ? keys() : null;
  }

  /** Runs a statement of the open transaction. */
  public void run(Call call) {
    if (loss != null) {
      call.fail(loss);
      step(call, () -> {});
      return;
    }
    boolean readCommitted = caller.isReadCommitted();
    boolean keeps = !readCommitted && caller.isReadOnly() && !claimant.open;
    boolean mayRead = keeps || reader.kept() != null || (readCommitted && !takesKeys(call));
    if (!mayRead || !reader.run(call, keeps, ownWrites(), nowMicros)) {
      runHoldingKeys(call, readCommitted, false);
    }
    // In H2's MySQL mode the clock moves between a transaction's statements.
    if (loss == null
        && (claimant.open || mayRead)
        && call.clockMicros() != CallContext.UNREAD
        && committer.catalog().dialect().mode() != Dialect.Mode.MYSQL) {
      nowMicros = call.clockMicros();
    }
  }

  private static boolean takesKeys(Call call) {
    Program planned = call.lastProgram();
    return planned != null && planned.traits().takesKeys();
  }

  /** Runs a statement that is a whole transaction. */
  public void runAlone(Call call) {
    runHoldingKeys(call, caller.isReadCommitted(), true);
  }

  private void runHoldingKeys(Call call, boolean readCommitted, boolean commits) {
    if (!commits && !claimant.open && !call.isHurried()) {
      pass.enter();
    }
    StatementRun run = statements();
    run.begin(readCommitted, commits);
    call.runBeside(run, commits ? CallContext.UNREAD : nowMicros);
    DbException stop = null;
    // Two statements that met half way would meet again, so the next attempt has the turn to
    // itself.
    boolean alone = false;
    try {
      for (Conflict conflict; (conflict = attempt(call, alone, stop, commits)) != null; ) {
        if (!commits) {
          pass.blocked();
        }
        try {
          alone = !waits.await(claimant, conflict, call);
        } catch (RuntimeException | Error thrown) {
          stop = Failures.of(thrown);
        }
      }
    } finally {
      waits.leave(claimant);
    }
    if (!claimant.open) {
      if (!commits) {
        pass.leave(call.failure() != null);
      }
      shared.housekeeper().afterTransaction(call.isHurried());
    }
  }

  /**
   * Ends the call, by running it or with the failure that stopped its wait, or else says what it
   * must wait for.
   */
  private @Nullable Conflict attempt(
      Call call, boolean alone, @Nullable DbException stop, boolean commits) {
    Keys keys = keys();
    sit(call, alone || shared.housekeeper().isNeededFirst());
    try {
      committer.checkWhole();
      shared.housekeeper().sweepIfNeededFirst();
      Conflict conflict = null;
      if (stop == null) {
        conflict =
            statements().attempt(call, reader.kept() == null ? null : this::claimWhatWasRead);
      } else {
        statements().fail(call, stop);
      }
      keys.beforeLeavingSeat();
      if (conflict == null) {
        endStatement(call, commits);
      }
      return conflict;
    } catch (Haste.NoTime late) {
      keys.beforeLeavingSeat();
      throw late;
    } catch (RuntimeException | Error failure) {
      stop(failure, call);
      return null;
    } finally {
      seat.leave();
      keys.wakeWaiters();
    }
  }

  private void sit(Call call, boolean alone) {
    if (!call.isHurried() || alone || committer.isBehind() || !seat.tryEnter()) {
      call.needTime();
      seat.enter(alone);
    }
  }

  /** A read-only transaction that comes to need keys must hold all that it has read, unchanged. */
  private void claimWhatWasRead(LockingView view) {
    Reading kept = requireNonNull(reader.kept());
    kept.resume();
    try {
      for (Table table : reader.keptTables()) {
        if (!table.equals(committer.catalog().tables().get(table.spec().name()))
            || !view.claimIfUnchanged(table, kept.stamp())) {
          claimant.waiter.doomed = true;
          throw SqlState.DEADLOCK.error(
              "Table %s has changed since this transaction read it as read-only, so the transaction was rolled back; run it again"
                  .formatted(table.spec().name()));
        }
      }
    } finally {
      kept.rest();
    }
  }

  private void endStatement(Call call, boolean commits) {
    DbException failure = call.failure();
    // A victim that had stopped waiting, and failed for another reason, is in no cycle any more.
    boolean victim = claimant.waiter.doomed && failure != null && failure.is(SqlState.DEADLOCK);
    if (victim || statements().holdsFirst()) {
      reader.release();
    }
    if (victim) {
      // Calls that were submitted behind this one must not start a new transaction.
      loss =
          call.owner() == null || caller.isPipelining()
              ? lost(requireNonNull(failure), "a deadlock")
              : null;
      end(call, false);
      claimant.waiter.doomed = false;
    } else if (commits) {
      end(call, failure == null);
    } else {
      call.end(shared.statistics().endedBeside(call));
      if (call.isServed() && hasDurableCount(call)) {
        // The transaction's rows may hold sums that the log lacks, so its reads must wait.
        reader.maySeeUnloggedDraws(true);
        committer.answerNow(call);
      } else if (claimant.open && call.tellsOnlyACount()) {
        reader.maySeeUnloggedDraws(committer.answerBeforeCounters(call));
      } else {
        committer.answerWhenDurable(call);
        reader.maySeeUnloggedDraws(false);
      }
    }
  }

  private boolean hasDurableCount(Call call) {
    return committer.isDurable()
        && call.tellsOnlyACount()
        && !caller.isPipelining()
        && DurableCount.holds(call.program(), keys(), shared.versions(), committer.catalogs());
  }

  private static DbException lost(DbException cause, String reason) {
    return new DbException(
        cause.sqlState(),
        "The transaction was rolled back after " + reason + "; end it, and run it again",
        cause);
  }

  /** Commits or rolls back in the seat, and has the call answered with that. */
  private void end(Call call, boolean keep) {
    Keys keys = keys();
    if (keep && committer.isDurable()) {
      try {
        call.changed(keys.rows.changes(0));
      } catch (RuntimeException | Error unlisted) {
        call.fail(Failures.of(unlisted));
      }
    }
    nowMicros = CallContext.UNREAD;
    call.end(shared.statistics().endedBeside(call));
    keys.end(keep && call.failure() == null, call);
  }

  private void stop(Throwable failure, Call call) {
    committer.stop(failure, call.state() == CallState.ANSWERED ? List.of() : List.of(call));
    keys().forget();
  }

  // Steps

  public void commit(Call call) {
    DbException failure = loss != null ? loss : caller.refusal();
    if (failure != null) {
      call.fail(failure);
    }
    finish(call, failure == null);
  }

  public void rollback(Call call) {
    finish(call, false);
  }

  /** Whether the connection has ever held keys, and so must {@link #close}. */
  public boolean hasHeldKeys() {
    return madeKeys != null;
  }

  /** Rolls back for the last time. */
  public void close(Call call) {
    finish(call, false);
    if (claimant.draft.isEmpty()) {
      shared.versions().drafts().unlist(claimant.draft);
    }
  }

  /**
   * Rolls back a transaction whose client has gone quiet, and fails all that it sends until it ends
   * it. It does nothing for 0 ms.
   */
  public void expire(Call call, long idleMillis) {
    boolean open = idleMillis > 0 && (claimant.open || reader.kept() != null);
    DbException earlier = loss;
    if (open) {
      finish(call, false);
    } else {
      step(call, () -> {});
    }
    loss =
        open
            ? SqlState.IDLE_TIMEOUT.error(
                "The transaction was rolled back after "
                    + idleMillis
                    + " ms with no statement; see idleTimeout. End it, and run it again")
            : earlier;
    if (open && loss != null) {
      reader.stopStreams(loss);
    }
  }

  /**
   * Sets why the open transaction is gone, or with null that it has ended. No call is under way.
   */
  public void assumeLoss(@Nullable DbException reason) {
    loss = reason;
  }

  /** Gives the receiver a snapshot of what the connection would read now. */
  public void lend(Call call, Consumer<Reading> receiver) {
    try {
      call.checkWanted();
      receiver.accept(reader.lend(ownWrites()));
    } catch (RuntimeException | Error thrown) {
      call.fail(Failures.of(thrown));
    }
    call.end(null);
    committer.answerNow(call);
  }

  private void finish(Call call, boolean keep) {
    if (claimant.open) {
      if (claimant.undoRecords + claimant.claimCount() > MOST_ENDED_IN_HASTE) {
        call.needTime();
      }
      sit(call, false);
    }
    loss = null;
    reader.maySeeUnloggedDraws(false);
    nowMicros = CallContext.UNREAD;
    reader.release();
    if (!claimant.open) {
      step(
          call,
          () -> {
            if (madeKeys != null) {
              madeKeys.forget();
            }
          });
      return;
    }
    try {
      committer.checkWhole();
      end(call, keep);
    } catch (RuntimeException | Error failure) {
      stop(failure, call);
    } finally {
      seat.leave();
      keys().wakeWaiters();
    }
    pass.leave(false);
    shared.housekeeper().afterTransaction(call.isHurried());
  }

  public void savepoint(Call call, String name) {
    if (loss != null) {
      call.fail(loss);
    }
    step(call, () -> keys().savepoint(name));
  }

  public void rollbackTo(Call call, String name) {
    int savepoint = findSavepoint(call, name);
    step(call, () -> keys().rollbackTo(savepoint), savepoint >= 0);
  }

  public void releaseSavepoint(Call call, String name) {
    int savepoint = findSavepoint(call, name);
    step(call, () -> keys().release(savepoint), savepoint >= 0);
  }

  private int findSavepoint(Call call, String name) {
    int savepoint = loss == null ? keys().findSavepoint(name) : -1;
    if (savepoint < 0) {
      call.fail(
          loss != null
              ? loss
              : SqlState.NO_SUCH_SAVEPOINT.error(
                  "This transaction has no savepoint \"" + name + "\""));
    }
    return savepoint;
  }

  private void step(Call call, Runnable work) {
    step(call, work, true);
  }

  /** Does some work, and answers a call after its connection's earlier ones. */
  private void step(Call call, Runnable work, boolean wanted) {
    // A transaction that has only read has no need of the turn, and so waits for no writer.
    boolean seated = claimant.open || (caller.isPipelining() && committer.isDurable());
    if (seated) {
      seat.enter(false);
    }
    try {
      if (wanted) {
        work.run();
      }
      call.end(shared.statistics().endedBeside(call));
      if (seated) {
        committer.answerWhenDurable(call);
      } else {
        committer.answerNow(call);
      }
    } catch (RuntimeException | Error failure) {
      stop(failure, call);
    } finally {
      if (seated) {
        seat.leave();
        keys().wakeWaiters();
      }
    }
  }
}
