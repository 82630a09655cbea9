package io.dgcc.engine.schedule;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallNumbers;
import io.dgcc.engine.call.CallState;
import io.dgcc.engine.call.Courier;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.call.Parcel;
import io.dgcc.engine.call.Recipient;
import io.dgcc.engine.call.Threads;
import io.dgcc.engine.call.Way;
import io.dgcc.engine.commit.Committer;
import io.dgcc.engine.commit.Housekeeper;
import io.dgcc.engine.commit.Refusal;
import io.dgcc.engine.commit.Turn;
import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.graph.Graph;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.read.Reads;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.engine.transaction.Claimant;
import io.dgcc.engine.transaction.Conflict;
import io.dgcc.engine.transaction.Locks;
import io.dgcc.engine.transaction.Transaction;
import io.dgcc.engine.transaction.Transactions;
import io.dgcc.engine.transaction.Waits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.version.Versions;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which thread runs what.
 *
 * <p>Batches run on the workers, in the order in which the {@link Pipeline} took them, and a
 * blocking caller that finds the engine idle runs its own call as a batch. Any other call needs a
 * thread that may block: its caller's, or for a submitted call a helper's. It is then the head of
 * its session's {@link Backlog}. So is a call that leaves its batch, because it meets a held key or
 * is a long write.
 */
final class Scheduler {

  final Transactions shared;
  final Turn turn;
  final Committer committer;
  final Courier courier;
  final Refusal refusal;
  final BatchRunner batches;
  final CallNumbers numbers = new CallNumbers();
  final AtomicInteger diverted = new AtomicInteger();
  final IdleWatch idleWatch;
  private final EngineSettings settings;
  private final Threads threads = new Threads();
  private final ExecutorService helpers = threads.pool("helper");
  private final Housekeeper housekeeper;
  private final Pipeline pipeline;

  Scheduler(EngineSettings settings, Statistics statistics, Tuner tuner, MemoryBudget budget) {
    this.settings = settings;
    turn = new Turn(settings.workers());
    courier = new Courier(threads);
    Versions versions = new Versions(budget, settings.maxVersionBytes(), this::unpinned);
    Locks locks = new Locks(versions);
    refusal = new Refusal(locks.waits()::nudgeAll);
    committer = new Committer(turn, versions, courier, statistics, budget, refusal);
    housekeeper =
        new Housekeeper(
            turn,
            committer,
            versions,
            budget,
            statistics,
            locks::isInUse,
            locks::unlistIdle,
            settings.workers(),
            threads);
    Supplier<Workbench> benches =
        () -> new Workbench(RowStore.ANY_WORKER, settings.workingBytes(), settings.compileAfter());
    Reads reads =
        new Reads(
            versions, turn, committer, statistics, benches, helpers, settings.activeWorkers());
    shared =
        new Transactions(versions, locks, turn, committer, housekeeper, statistics, reads, benches);
    batches = new BatchRunner(settings, shared, budget, this::divert);
    idleWatch = new IdleWatch(threads);
    pipeline =
        new Pipeline(
            settings,
            tuner,
            numbers,
            threads,
            () -> new GraphMaker(settings, shared, batches),
            this::lead);
  }

  private void unpinned() {
    housekeeper.unpinned();
  }

  /** Runs a blocking caller's call, on its own thread where it can, and waits for its answer. */
  void execute(Call call, boolean nothingAhead) {
    Session session = Session.of(call);
    if (nothingAhead && call.way() != Way.BATCH) {
      if (session.backlog.enter(call, false)) {
        serve(call);
      }
    } else if (!nothingAhead || !runOwnCall(call)) {
      submit(call);
    }
    while (call.state() != CallState.ANSWERED && awaitTurnOrAnswer(call)) {
      serve(call);
    }
  }

  /** Returns false if the call should be queued instead. */
  private boolean runOwnCall(Call call) {
    // A graph's calls have their numbers and clock already, so they go first.
    if (settings.execution().forcesGraphs() || pipeline.hasGraphs() || !turn.takeForOwnCall()) {
      return false;
    }
    call.moveTo(CallState.RUNNING);
    try {
      shared.statistics().ranOwnCall();
      housekeeper.sweepIfNeededFirst();
      long startNanos = call.isTimed() ? System.nanoTime() : 0;
      numbers.stamp(call);
      Interruption stop = batches.runAlone(call, Session.of(call).transaction.claimant());
      if (call.isTimed()) {
        turn.timed(System.nanoTime() - startNanos);
      }
      if (stop != null) {
        divert(call, stop);
      }
      endTurn();
    } catch (RuntimeException | Error failure) {
      committer.stop(failure, List.of(call));
    } finally {
      turn.release();
    }
    return true;
  }

  /** Returns true if the call has been handed to this thread. */
  private boolean awaitTurnOrAnswer(Call call) {
    if (call.state() == CallState.ENDED) {
      committer.attend();
    }
    return call.parkUntilWanted();
  }

  void submit(Call call) {
    call.moveTo(CallState.QUEUED);
    if (!pipeline.add(call)) {
      refuse(call);
    }
  }

  /** See {@link Session#start}. */
  void start(Call call) {
    Session session = Session.of(call);
    if (call.way() == Way.BATCH) {
      call.moveTo(CallState.QUEUED);
      if (!pipeline.gather(call)) {
        refuse(call);
      }
    } else if (session.backlog.enter(call, false)) {
      Call next = call;
      call.moveTo(CallState.RUNNING);
      call.hurry(Haste.applies());
      try {
        next = run(call, session);
      } catch (Haste.NoTime late) {
        call.hurry(false);
      } catch (RuntimeException | Error failure) {
        stop(failure, call);
        next = session.backlog.advance();
      }
      if (next != null) {
        handOver(next);
      }
    }
  }

  void dispatch() {
    pipeline.dispatch();
  }

  private void refuse(Call call) {
    call.fail(requireNonNull(refusal.reason()));
    courier.answer(List.of(call));
  }

  /** Queues a call that a worker will make, or returns false if the engine is closed. */
  boolean submit(
      Parcel.Route route,
      @Nullable Object[] arguments,
      @Nullable Object[] inputs,
      Recipient recipient) {
    return pipeline.add(route, arguments, inputs, recipient);
  }

  /** Runs a batch on a worker, and has it answered. */
  private void lead(Batch batch, int worker) {
    turn.take();
    try {
      committer.checkWhole();
      shared.statistics().ranBatch(batch.size);
      housekeeper.sweepIfNeededFirst();
      long startNanos = System.nanoTime();
      Graph graph = mayRunAsGraph(batch) ? batch.graphFor(committer.catalog()) : null;
      if (graph == null || !batches.runGraph(graph, batch.calls, worker, pipeline)) {
        batches.runSerially(batch);
      }
      turn.timed((System.nanoTime() - startNanos) / batch.size);
      endTurn();
    } catch (RuntimeException | Error failure) {
      // The calls that exist are answered first, since there may be no memory to make the others.
      int opened = batch.calls.size();
      committer.stop(failure, batch.calls);
      committer.stop(failure, batch.open(batch.size).subList(opened, batch.size));
    } finally {
      turn.release();
    }
  }

  private boolean mayRunAsGraph(Batch batch) {
    return batch.wantsGraph()
        && refusal.reason() == null
        && (diverted.get() == 0
            || batch.calls.stream().noneMatch(call -> Session.of(call).backlog.isBusy()));
  }

  private void endTurn() {
    committer.flush();
    housekeeper.tidy();
  }

  /** Takes a call out of its batch, to a thread that may block. */
  private void divert(Call call, @Nullable Interruption stop) {
    if (needsOwnTransaction(call, stop)) {
      call.way(Way.OWN_TRANSACTION);
    }
    // That thread may answer the call at once, which must not be before its connection's earlier
    // ones.
    if (!Session.of(call).backlog.isBusy()) {
      committer.flush();
    }
    if (Session.of(call).backlog.enter(call, true)) {
      handOver(call);
    }
  }

  /**
   * Under READ COMMITTED a plain write waits only for the rows that its snapshot gives it to
   * change.
   */
  private static boolean needsOwnTransaction(Call call, @Nullable Interruption stop) {
    return stop instanceof Interruption.LongWrite
        || (stop != null && call.caller().isReadCommitted() && call.isPlain());
  }

  private void handOver(Call head) {
    head.moveTo(CallState.HANDED_OVER);
    if (head.owner() == null) {
      helpers.execute(() -> serve(head));
    }
  }

  /**
   * Runs the head of a backlog. A helper goes on with the calls behind it; a caller hands them on.
   */
  private void serve(Call first) {
    Session session = Session.of(first);
    Call head = first;
    do {
      head.moveTo(CallState.RUNNING);
      try {
        head = run(head, session);
      } catch (RuntimeException | Error failure) {
        // The call's thread must not be left waiting, nor the calls behind it.
        stop(failure, head);
        head = session.backlog.advance();
      }
    } while (head != null && head.owner() == null && first.owner() == null);
    if (head != null) {
      handOver(head);
    }
  }

  private void stop(Throwable failure, Call call) {
    turn.take();
    try {
      committer.stop(failure, List.of(call));
    } finally {
      turn.release();
    }
  }

  /** Ends the head of a session's backlog, and returns the next. */
  private @Nullable Call run(Call head, Session session) {
    Transaction transaction = session.transaction;
    Consumer<Call> step = head.step();
    if (step != null) {
      step.accept(head);
    } else if (head.way() == Way.IN_TRANSACTION) {
      transaction.run(head);
    } else if (head.way() == Way.BATCH) {
      return runBlocked(head, session);
    } else if (head.way() == Way.OWN_TRANSACTION
        || !transaction.reader().run(head, false, null, CallContext.UNREAD)) {
      transaction.runAlone(head);
    }
    session.touch();
    return session.backlog.advance();
  }

  /** Runs a call that left its batch as one of its own, once no held key is in its way. */
  private @Nullable Call runBlocked(Call call, Session session) {
    Claimant claimant = session.transaction.claimant();
    Waits waits = shared.locks().waits();
    while (true) {
      Conflict conflict;
      turn.take();
      try {
        committer.checkWhole();
        numbers.stamp(call);
        Interruption stop = batches.runAlone(call, claimant);
        if (stop == null) {
          return drain(session);
        }
        endTurn();
        conflict = needsOwnTransaction(call, stop) ? null : (Conflict) stop;
      } catch (RuntimeException | Error failure) {
        committer.stop(failure, List.of(call));
        waits.leave(claimant);
        return session.backlog.advance();
      } finally {
        turn.release();
      }
      if (conflict == null) {
        waits.leave(claimant);
        call.way(Way.OWN_TRANSACTION);
        return run(call, session);
      }
      try {
        waits.await(claimant, conflict, call);
      } catch (RuntimeException | Error thrown) {
        call.fail(Failures.of(thrown));
      }
    }
  }

  /** Runs the batch calls that were held back, in this same turn, so that the backlog ends. */
  private @Nullable Call drain(Session session) {
    Claimant claimant = session.transaction.claimant();
    shared.locks().waits().leave(claimant);
    Call next = session.backlog.peek();
    while (next != null && next.way() == Way.BATCH) {
      numbers.stamp(next);
      if (batches.runAlone(next, claimant) != null) {
        break;
      }
      session.backlog.advance();
      next = session.backlog.peek();
    }
    endTurn();
    return session.backlog.advance();
  }

  /** Whether another thread waits for the turn. */
  boolean isTurnWanted() {
    return turn.isWanted() || pipeline.hasCalls();
  }

  /** Does something with the turn, and commits it. */
  <T> T withTurn(Supplier<T> work) {
    turn.take();
    try {
      committer.checkWhole();
      T result = work.get();
      committer.flush();
      return result;
    } finally {
      turn.release();
    }
  }

  void close() {
    refusal.refuse(SqlState.DATABASE_CLOSED.error("The database is closed"));
    pipeline.close();
    shared.reads().close();
    idleWatch.close();
    housekeeper.close();
    helpers.shutdown();
    courier.close();
    threads.join();
  }
}
