package io.dgcc.engine.schedule;

import io.dgcc.engine.program.Program;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Sequence;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection to the engine. Its calls run in the order in which they were handed in, from
 * whatever threads. Failures are thrown as {@link DbException}.
 */
public final class Session {
  public static final int HIGHEST_PRIORITY = 9;
  public static final int DEFAULT_PRIORITY = 5;
  public static final long DEFAULT_LOCK_TIMEOUT_MILLIS = 10_000;
  public static final long DEFAULT_CALL_TIMEOUT_MILLIS = 30_000;

  private static final int CALLS_TIMED_IN_FULL = 256;
  private static final int TIMING_INTERVAL = 64;

  private final Scheduler scheduler;
  private final long id;
  final int priority;
  final Transaction transaction;

  /** Calls that have come up in the order and have not ended. The turn's thread owns it. */
  final ArrayDeque<Call> backlog = new ArrayDeque<>(4);

  private final int mostUnanswered;

  /**
   * The count is at {@link Padding#MIDDLE}, since submitters write it while workers read the rest.
   */
  private final AtomicIntegerArray unanswered = new AtomicIntegerArray(Padding.LENGTH);

  private final Map<Long, Sequence.LastDraw> lastDraws = new ConcurrentHashMap<>(1);

  private final Object room = new Object();
  private volatile boolean full;
  private volatile boolean autoCommit = true;
  private volatile boolean transactionUsed;
  private volatile boolean aborted;
  private volatile ZoneId zone = ZoneId.systemDefault();
  private volatile long callTimeoutNanos =
      TimeUnit.MILLISECONDS.toNanos(DEFAULT_CALL_TIMEOUT_MILLIS);
  volatile long lockTimeoutMillis = DEFAULT_LOCK_TIMEOUT_MILLIS;
  volatile boolean readCommitted;
  volatile boolean readOnly;

  /** Whether the session has waited for a key lately, so that it must use the {@link Gate}. */
  volatile boolean contends;

  /** Whether the open transaction has waited for a key. The turn's thread owns it. */
  boolean waited;

  // Threads that race for this only change which calls are timed.
  private int timedCalls;

  Session(Scheduler scheduler, long id, int priority, Transaction transaction, int mostUnanswered) {
    this.scheduler = scheduler;
    this.id = id;
    this.priority = priority;
    this.transaction = transaction;
    this.mostUnanswered = mostUnanswered;
  }

  public long id() {
    return id;
  }

  /** Runs a call and waits for its answer. DDL first commits the open transaction. */
  public void execute(Call call) {
    prepare(call);
    call.owner = Thread.currentThread();
    scheduler.execute(call, unanswered.getAndIncrement(Padding.MIDDLE) == 0);
    call.await();
  }

  /**
   * Queues a call, waiting while too many of this session's are unanswered. The callback runs on a
   * thread that the engine does not need; without one, use {@link Call#await}.
   */
  public void submit(Call call, @Nullable Consumer<Call> callback) {
    if (unanswered.get(Padding.MIDDLE) >= mostUnanswered) {
      awaitRoom();
    }
    if (callback != null) {
      scheduler.courier.awaitRoom();
    }
    prepare(call);
    call.callback = callback;
    unanswered.incrementAndGet(Padding.MIDDLE);
    scheduler.submit(call);
  }

  private void prepare(Call call) {
    call.join(this, zone);
    if (timedCalls < CALLS_TIMED_IN_FULL) {
      timedCalls++;
      call.time(1);
    } else if (ThreadLocalRandom.current().nextInt(TIMING_INTERVAL) == 0) {
      call.time(TIMING_INTERVAL);
    }
    if (call.step != null) {
      return;
    }
    call.timeoutNanos = Math.min(call.timeoutNanos, callTimeoutNanos);
    boolean defines = isDefinition(call);
    if (defines) {
      commit();
    } else if (!autoCommit) {
      call.inTransaction = true;
      useTransaction();
    }
  }

  /** Plans on the caller's thread. A failure is left for the call's place in the order to meet. */
  private boolean isDefinition(Call call) {
    try {
      call.resolve(scheduler.catalog());
      return call.program().kind() == Program.Kind.DEFINITION;
    } catch (RuntimeException | StackOverflowError metAgainLater) {
      return false;
    }
  }

  private void useTransaction() {
    if (!transactionUsed) {
      scheduler.serial.gate.enter(this);
      transactionUsed = true;
    }
  }

  private void awaitRoom() {
    boolean interrupted = false;
    synchronized (room) {
      for (full = true; unanswered.get(Padding.MIDDLE) >= mostUnanswered; full = true) {
        try {
          room.wait();
        } catch (InterruptedException kept) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  void answered(int calls) {
    if (unanswered.addAndGet(Padding.MIDDLE, -calls) <= mostUnanswered / 2 && full) {
      synchronized (room) {
        full = false;
        room.notifyAll();
      }
    }
  }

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
    end(this::commitIfAllowed);
  }

  private void commitIfAllowed(Transaction ending) {
    DbException refusal = refusal();
    if (refusal != null) {
      ending.rollback();
      throw refusal;
    }
    ending.commit();
  }

  public void rollback() {
    end(Transaction::rollback);
  }

  private void end(Consumer<Transaction> how) {
    if (transactionUsed) {
      transactionUsed = false;
      execute(new Call(how));
    }
  }

  public void savepoint(String name) {
    useTransaction();
    execute(new Call(open -> open.savepoint(name)));
  }

  public void rollbackTo(String savepoint) {
    execute(new Call(open -> open.rollbackTo(savepoint)));
  }

  public void releaseSavepoint(String name) {
    execute(new Call(open -> open.release(name)));
  }

  public void readCommitted(boolean on) {
    readCommitted = on;
  }

  /** Makes statements that may change a table fail with 25006. */
  public void readOnly(boolean on) {
    readOnly = on;
  }

  public void zone(ZoneId next) {
    zone = next;
  }

  public void lockTimeoutMillis(long millis) {
    lockTimeoutMillis = millis;
  }

  /** Sets the limit on a call's own running time; 0 is none. */
  public void callTimeoutMillis(long millis) {
    callTimeoutNanos = millis == 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(millis);
  }

  /**
   * Fails the calls that are running or waiting, and all later ones. {@link #close} must follow.
   */
  public void abort() {
    aborted = true;
  }

  /** Waits for the calls handed in so far, and rolls back the open transaction. It never fails. */
  public void close() {
    try {
      if (transactionUsed || unanswered.get(Padding.MIDDLE) > 0) {
        transactionUsed = true;
        rollback();
      }
    } catch (DbException ofAClosedDatabase) {
      // Nothing of an open transaction outlives its database.
    }
  }

  Sequence.LastDraw lastDraw(Sequence sequence) {
    return lastDraws.computeIfAbsent(sequence.conflictId(), id -> new Sequence.LastDraw());
  }

  Scheduler scheduler() {
    return scheduler;
  }

  @Nullable DbException refusal() {
    return aborted
        ? SqlState.CONNECTION_CLOSED.error("The connection was aborted")
        : scheduler.refusal();
  }
}
