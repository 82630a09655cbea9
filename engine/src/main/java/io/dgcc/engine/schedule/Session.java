package io.dgcc.engine.schedule;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.call.Parcel;
import io.dgcc.engine.call.Recipient;
import io.dgcc.engine.call.Registrar;
import io.dgcc.engine.call.StackRoom;
import io.dgcc.engine.call.Way;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.read.Reading;
import io.dgcc.engine.transaction.Transaction;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.time.ZoneId;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection to the engine. Its calls run in the order in which they were handed in, from
 * whatever threads. Failures are thrown as {@link DbException}.
 */
public final class Session extends SessionSettings {
  public static final int HIGHEST_PRIORITY = 9;
  public static final int DEFAULT_PRIORITY = 5;

  private static final int CALLS_TIMED_IN_FULL = 256;
  private static final int TIMING_INTERVAL = 64;

  private final Scheduler scheduler;
  private final long id;
  private final int priority;
  final Transaction transaction;

  final Backlog backlog;

  private final Unanswered unanswered;

  private volatile boolean autoCommit = true;
  private volatile boolean transactionUsed;
  private volatile boolean aborted;
  private volatile boolean hasCancelled;
  private volatile long idleTimeoutMillis;
  private volatile long mostIdleMillis;
  private final boolean replays;
  private @Nullable Registrar registrar;

  /** When a call last ended outside a batch, if there is an idle timeout. */
  private volatile long activeNanos;

  // Threads that race for this only change which calls are timed.
  private int timedCalls;

  Session(Scheduler scheduler, long id, int priority, int mostUnanswered, boolean replays) {
    this.scheduler = scheduler;
    this.id = id;
    this.priority = priority;
    this.unanswered = new Unanswered(mostUnanswered);
    this.replays = replays;
    this.backlog = new Backlog(scheduler.diverted);
    this.transaction = new Transaction(scheduler.shared, this);
  }

  static Session of(Call call) {
    return (Session) call.caller();
  }

  @Override
  public long id() {
    return id;
  }

  @Override
  public int priority() {
    return priority;
  }

  @Override
  public boolean replays() {
    return replays;
  }

  @Override
  public boolean isPipelining() {
    return unanswered.count() > 1;
  }

  @Override
  public boolean isTurnWanted() {
    return scheduler.isTurnWanted();
  }

  @Override
  public long newCallNumber() {
    return scheduler.numbers.reserve(1);
  }

  @Override
  public void nudge() {
    scheduler.shared.locks().waits().nudge(transaction.claimant());
  }

  /** Runs a call and waits for its answer. DDL first commits the open transaction. */
  public void execute(Call call) {
    execute(call, registrar, false);
  }

  /** The same for a call that is no part of any answer, and of which no {@link Registrar} hears. */
  public void executeAside(Call call) {
    execute(call, null, false);
  }

  private void execute(Call call, @Nullable Registrar told, boolean ends) {
    if (told != null && told.recall(call, ends)) {
      call.await();
      return;
    }
    prepare(call, null, Thread.currentThread(), timingWeight());
    if (told != null) {
      told.register(call, ends);
    }
    scheduler.execute(call, unanswered.add());
    call.await();
  }

  /**
   * Queues a call, waiting while too many of this session's are unanswered. With no recipient, use
   * {@link Call#await}.
   */
  public void submit(Call call, @Nullable Recipient recipient) {
    if (registrar != null && recipient == null) {
      if (registrar.recall(call, false)) {
        return;
      }
      registrar.register(call, false);
    }
    unanswered.awaitRoom();
    queue(call, recipient, timingWeight());
  }

  /**
   * Has the calls that have no recipient registered. It comes before any call from another thread.
   */
  public void registrar(Registrar next) {
    registrar = next;
  }

  public @Nullable Registrar registrar() {
    return registrar;
  }

  /**
   * Stands in for a transaction of another session, whose statements fail until it is ended; or
   * with null has none. No call is under way.
   */
  public void assumeLostTransaction(@Nullable DbException reason) {
    transactionUsed = reason != null;
    transaction.assumeLoss(reason);
  }

  /**
   * Begins a call that is no DDL, for a server, whose listener hears of the answer. One for a batch
   * waits for {@link Engine#dispatch}, so that those of many connections go together. Any other
   * runs here, or on a helper if this thread is in {@link Haste} and the call turns out to need
   * time; the session's earlier calls must have ended.
   *
   * @throws Haste.NoTime if the call must first be planned, and has not begun
   */
  public void start(Call call, Runnable listener) {
    prepare(call, null, null, timingWeight());
    call.listen(listener);
    if (call.way() == Way.BATCH && call.lastProgram() != null) {
      call.way(wayOf(call.program(), true));
    }
    unanswered.add();
    scheduler.start(call);
  }

  /** {@link #start}s to commit or roll back, unless there is no transaction. */
  public @Nullable Call startEnd(boolean commit, Runnable listener) {
    if (!transactionUsed) {
      return null;
    }
    transactionUsed = false;
    Call end = new Call(commit ? transaction::commit : transaction::rollback);
    start(end, listener);
    return end;
  }

  private void queue(Call call, @Nullable Recipient recipient, int weight) {
    prepare(call, recipient, null, weight);
    unanswered.add();
    scheduler.submit(call);
  }

  /**
   * Queues a procedure's call as {@link #submit(Call, Recipient)} does, in a {@link Parcel} if it
   * can.
   */
  public void submit(Plan plan, @Nullable Object[] arguments, Recipient recipient) {
    unanswered.awaitRoom();
    scheduler.courier.awaitRoom();
    StackRoom.demand(priority);
    int weight = timingWeight();
    ZoneId now = zone;
    Plan.Resolved resolved =
        autoCommit && weight == 0 && !standby ? resolve(plan, arguments, now) : null;
    if (resolved != null && Parcel.suits(resolved.inputs())) {
      Parcel.Route route = new Parcel.Route(this, plan, resolved.program(), now, callTimeoutNanos);
      unanswered.add();
      boolean queued = false;
      try {
        queued = scheduler.submit(route, arguments, resolved.inputs(), recipient);
      } finally {
        if (!queued) {
          answered(1);
        }
      }
      if (queued) {
        return;
      }
    }

    queue(new Call(plan, arguments), recipient, weight);
  }

  private Plan.@Nullable Resolved resolve(Plan plan, @Nullable Object[] arguments, ZoneId now) {
    try {
      return plan.resolve(scheduler.committer.catalog(), arguments, now);
    } catch (RuntimeException | StackOverflowError metAgainLater) {
      return null;
    }
  }

  /** Has the engine ask this session's recipients, from now on, whether they still want answers. */
  public void noteCancellation() {
    hasCancelled = true;
    nudge();
  }

  @Override
  public boolean hasCancelled() {
    return hasCancelled;
  }

  /** How many calls the latency of the next stands for; mostly none. */
  private int timingWeight() {
    if (timedCalls < CALLS_TIMED_IN_FULL) {
      timedCalls++;
      return 1;
    }
    return ThreadLocalRandom.current().nextInt(TIMING_INTERVAL) == 0 ? TIMING_INTERVAL : 0;
  }

  private void prepare(
      Call call, @Nullable Recipient recipient, @Nullable Thread owner, int weight) {
    // A transaction can still be ended in the room that was not enough for another statement.
    if (call.step() == null) {
      StackRoom.demand(priority);
    }
    call.join(this, zone, callTimeoutNanos, recipient, owner);
    if (weight > 0) {
      call.time(weight);
    }
    if (call.step() == null && !call.keepsTransaction()) {
      call.way(wayOf(plan(call), owner != null));
    }
  }

  /** Plans on the caller's thread. A failure is left for the call's place in the order to meet. */
  private @Nullable Program plan(Call call) {
    try {
      call.resolve(scheduler.committer.catalog());
      return call.program();
    } catch (Haste.NoTime late) {
      throw late;
    } catch (RuntimeException | StackOverflowError metAgainLater) {
      return null;
    }
  }

  private Way wayOf(@Nullable Program program, boolean blocking) {
    if (standby && autoCommit) {
      return Way.READ;
    } else if (!standby && program != null && program.kind() == Program.Kind.DEFINITION) {
      commit();
      return Way.BATCH;
    } else if (!autoCommit) {
      useTransaction();
      return Way.IN_TRANSACTION;
    } else if (program == null) {
      return Way.BATCH;
    }
    Program.Traits traits = program.traits();
    if (traits.skipsLocked()) {
      return Way.OWN_TRANSACTION;
    }
    return blocking && !traits.takesKeys() && !traits.counts() ? Way.READ : Way.BATCH;
  }

  private void useTransaction() {
    if (!transactionUsed) {
      transactionUsed = true;
      watchIfLimited();
    }
  }

  private void watchIfLimited() {
    if (idleTimeoutMillis > 0) {
      touch();
      scheduler.idleWatch.add(this);
    }
  }

  @Override
  public void touch() {
    if (idleTimeoutMillis > 0) {
      activeNanos = System.nanoTime();
    }
  }

  /**
   * Has the open transaction rolled back if it has been idle too long. Returns whether to ask
   * again.
   */
  boolean expireIfIdle() {
    long limitMillis = idleTimeoutMillis;
    long since = activeNanos;
    if (limitMillis == 0 || !transactionUsed) {
      return false;
    }
    if (unanswered.count() == 0
        && !backlog.isBusy()
        && System.nanoTime() - since > TimeUnit.MILLISECONDS.toNanos(limitMillis)) {
      queue(
          new Call(call -> transaction.expire(call, activeNanos == since ? limitMillis : 0)),
          null,
          timingWeight());
    }
    return true;
  }

  @Override
  public void answered(int calls) {
    unanswered.remove(calls);
  }

  @Override
  public boolean autoCommit() {
    return autoCommit;
  }

  /** Turning auto-commit on commits the open transaction. */
  public void autoCommit(boolean on) {
    if (on) {
      commit();
    }
    autoCommit = on;
  }

  /** Whether a statement has run in a transaction that the client has not ended. */
  public boolean inTransaction() {
    return transactionUsed;
  }

  public void commit() {
    end(transaction::commit);
  }

  public void rollback() {
    end(transaction::rollback);
  }

  private void end(Consumer<Call> how) {
    if (transactionUsed) {
      transactionUsed = false;
      execute(new Call(how), registrar, true);
    }
  }

  public void savepoint(String name) {
    useTransaction();
    execute(new Call(call -> transaction.savepoint(call, name)));
  }

  public void rollbackTo(String savepoint) {
    execute(new Call(call -> transaction.rollbackTo(call, savepoint)));
  }

  public void releaseSavepoint(String name) {
    execute(new Call(call -> transaction.releaseSavepoint(call, name)));
  }

  /**
   * A snapshot to read whole tables from, which the caller must close. It is that of a read-only
   * transaction, or else a new one with the changes of the open transaction.
   */
  public Reading snapshot() {
    AtomicReference<@Nullable Reading> lent = new AtomicReference<>();
    executeAside(new Call(call -> transaction.lend(call, lent::set)));
    return requireNonNull(lent.get());
  }

  /** Sets how long a transaction may wait for its next statement; 0 is for ever. */
  public void idleTimeoutMillis(long millis) {
    idleTimeoutMillis =
        mostIdleMillis > 0 && (millis == 0 || millis > mostIdleMillis) ? mostIdleMillis : millis;
    if (transactionUsed) {
      watchIfLimited();
    }
  }

  public long idleTimeoutMillis() {
    return idleTimeoutMillis;
  }

  /** Bounds the {@link #idleTimeoutMillis}, whatever the client sets. */
  public void limitIdleMillis(long millis) {
    mostIdleMillis = millis;
    idleTimeoutMillis(idleTimeoutMillis);
  }

  /**
   * Fails the calls that are running or waiting, and all later ones. {@link #close} must follow.
   */
  public void abort() {
    aborted = true;
    nudge();
  }

  /** Waits for the calls handed in so far, and rolls back the open transaction. It never fails. */
  public void close() {
    transaction.reader().closeStreams();
    try {
      if (transactionUsed || unanswered.count() > 0 || transaction.hasHeldKeys()) {
        transactionUsed = false;
        executeAside(new Call(transaction::close));
      }
    } catch (DbException ofAClosedDatabase) {
      // Nothing of an open transaction outlives its database.
    }
  }

  Scheduler scheduler() {
    return scheduler;
  }

  @Override
  public @Nullable DbException refusal() {
    return aborted
        ? SqlState.CONNECTION_CLOSED.error("The connection was aborted")
        : scheduler.refusal.reason();
  }
}
