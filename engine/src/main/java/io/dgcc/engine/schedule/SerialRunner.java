package io.dgcc.engine.schedule;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.transaction.Claimant;
import io.dgcc.engine.transaction.KeyTable;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.RowWriter;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Runs calls one at a time, against the keys that transactions hold. A call that meets a held key
 * is undone and parked, with its session's later calls, and runs afresh when the holder ends. Only
 * the thread that has the engine's turn touches this class.
 */
final class SerialRunner {
  private final Workbench bench;
  private final Committer committer;
  private final CallNumbers numbers;

  final KeyTable keys = new KeyTable();
  final WaitingRoom waiting = new WaitingRoom(keys);
  final Gate gate = new Gate();

  /** The sessions that have a transaction open. */
  final Set<Session> transactions = new LinkedHashSet<>();

  SerialRunner(Workbench bench, Committer committer, CallNumbers numbers) {
    this.bench = bench;
    this.committer = committer;
    this.numbers = numbers;
  }

  /** Runs a call whose place in the order has come. A call that has failed already just ends. */
  void run(Call call) {
    Session session = call.session();
    if (!session.backlog.isEmpty()) {
      call.stamped = false;
      session.backlog.add(call);
      return;
    }
    if (tryToEnd(call)) {
      advance(session);
    }
    runWoken();
  }

  /** Goes on with a call that was returned to its owner, on the owner's thread. */
  void resume(Call call) {
    call.away = false;
    advance(call.session());
    runWoken();
  }

  void expire() {
    waiting.expire(committer.catalog());
    runWoken();
  }

  private void runWoken() {
    for (Session session; (session = waiting.nextWoken()) != null; ) {
      advance(session);
    }
  }

  private void advance(Session session) {
    Call call = session.backlog.peek();
    while (call != null && !call.away && tryToEnd(call)) {
      call = session.backlog.peek();
    }
  }

  /** Ends a session's next call, or else leaves it at the head of the session's backlog. */
  private boolean tryToEnd(Call call) {
    Session session = call.session();
    Catalog before = committer.catalog();
    if (call.failure() == null && !attempt(call)) {
      waiting.enter(session);
      return false;
    }
    if (!session.backlog.isEmpty()) {
      session.backlog.remove();
      waiting.leave(session);
    }
    committer.ended(call);
    Program program = call.programFor(before);
    if (program != null && program.kind() == Program.Kind.DEFINITION) {
      committer.flushAndAnswer();
    }
    return true;
  }

  private static void holdBack(Call call) {
    if (call.session().backlog.isEmpty()) {
      call.session().backlog.add(call);
    }
  }

  /** Returns false if the call must wait. */
  private boolean attempt(Call call) {
    while (true) {
      try {
        if (call.step != null) {
          step(call, call.step);
        } else {
          statement(call);
        }
        return true;
      } catch (Bailout bailout) {
        call.reset();
      } catch (Interruption interruption) {
        call.reset();
        call.stamped = false;
        holdBack(call);
        Claimant claimant = call.session().transaction.claimant;
        if (claimant.blocker() != null) {
          if (call.inTransaction) {
            gate.blocked(call.session());
          }
          Claimant victim = keys.victim(claimant);
          if (victim == null) {
            return false;
          }
          sacrifice(victim);
          if (victim == claimant) {
            return true;
          }
        } else if (!Thread.currentThread().equals(call.owner)) {
          call.returnToOwner();
          return false;
        }
      } catch (RuntimeException | Error thrown) {
        call.fail(Failures.of(thrown));
        return true;
      }
    }
  }

  /** Fails a blocked call and rolls its transaction back. */
  private void sacrifice(Claimant victim) {
    Session session =
        transactions.stream()
            .filter(each -> each.transaction.claimant == victim)
            .findAny()
            .orElseThrow();
    Call call = session.backlog.element();
    call.fail(
        SqlState.DEADLOCK.error(
            "Deadlock on table %s: this transaction was rolled back; run it again"
                .formatted(WaitingRoom.awaitedTable(session, committer.catalog()))));
    victim.doom();
    step(call, Transaction::rollback);
    waiting.wake(session);
  }

  private void step(Call call, Consumer<Transaction> step) {
    Session session = call.session();
    Transaction transaction = session.transaction;
    boolean sacrificed = transaction.claimant.isDoomed();
    try {
      step.accept(transaction);
    } finally {
      committer.changed(transaction.settle(call));
      if (!transaction.isOpen() && transactions.remove(session)) {
        gate.leave(session, sacrificed);
        waiting.wakeBehind(session);
      }
    }
  }

  private void statement(Call call) {
    call.checkWanted();
    call.resolve(committer.catalog());
    if (call.program().writes() && call.session().readOnly) {
      throw SqlState.READ_ONLY_TRANSACTION.error(
          "The connection is read-only, and this statement may change data");
    }

    if (call.inTransaction || call.promoted) {
      runHoldingKeys(call);
    } else if (call.program().kind() == Program.Kind.DEFINITION) {
      define(call);
    } else {
      runAlone(call);
    }
  }

  /** Runs a call that commits before anything else runs, and returns its frame. */
  private Frame runAlone(Call call) {
    RowWriter rows = bench.rows();
    Claimant claimant = call.session().transaction.claimant;
    claimant.begin(Claimant.Mode.CHECK);
    rows.claimWith(keys.isEmpty() ? null : claimant);
    numbers.stamp(call);
    long begun = bench.begin(call);
    try {
      Frame frame = runOrUndo(call, rows);
      bench.succeeded(call, begun, 0);
      return frame;
    } catch (RuntimeException | Error thrown) { // Listing the changes for the log can fail too.
      rows.undo(0, rows.mark());
      throw thrown;
    } finally {
      committer.keep(bench);
    }
  }

  private void define(Call call) {
    committer.flushAndAnswer();
    Catalog next = committer.catalog();
    long usedBytes = committer.usedBytes();
    try {
      next = (Catalog) requireNonNull(runAlone(call).values[call.program().resultPlace()]);
      if (!next.equals(committer.catalog())) {
        call.wrote();
      }
      if (!call.isPortable()) {
        committer.keepCounters(next);
      }
    } catch (RuntimeException | Error thrown) {
      committer.discardSince(usedBytes);
      throw thrown;
    } finally {
      committer.install(next);
    }
  }

  private void runHoldingKeys(Call call) {
    Session session = call.session();
    Transaction transaction = session.transaction;
    Claimant claimant = transaction.claimant;
    if (!transaction.isOpen()) {
      transactions.add(session);
    }
    RowWriter rows = transaction.open(committer.isDurable());
    claimant.begin(
        call.inTransaction && session.readCommitted
            ? Claimant.Mode.READ_COMMITTED
            : Claimant.Mode.SERIALIZABLE);
    numbers.stamp(call);
    call.shareClock(transaction.nowMicros);
    try {
      runOrUndo(call, rows);
    } catch (Interruption later) {
      claimant.drop();
      throw later;
    } finally {
      transaction.nowMicros = call.clockMicros();
      claimant.keep();
      committer.keepCounters(bench);
      if (claimant.isExposed()) {
        waiting.wakeBehind(session);
      }
      if (!call.inTransaction) {
        step(call, Transaction::commit);
      }
    }
  }

  private Frame runOrUndo(Call call, RowWriter rows) {
    Frame frame = bench.frame(rows, call, call.firstValues(), call.program().slotCount());
    int mark = rows.mark();
    try {
      call.run(frame);
      return frame;
    } catch (RuntimeException | Error thrown) {
      rows.undo(mark, rows.mark());
      if (thrown instanceof Interruption || thrown instanceof Bailout) {
        Committer.rewindCounters(bench);
      }
      throw thrown;
    }
  }

  /** Leaves things so that others can run in the middle of this call's statement. */
  void suspend(Call call) {
    holdBack(call);
    call.away = true;
    call.session().transaction.claimant.expose();
    committer.keepCounters(bench);
    committer.flushAndAnswer();
  }
}
