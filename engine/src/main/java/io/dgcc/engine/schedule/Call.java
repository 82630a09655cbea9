package io.dgcc.engine.schedule;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.statistics.Tally;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One request to the engine: a procedure call, a statement, or a step of a transaction. Make one,
 * hand it to a {@link Session} once, and read its outcome when it has been answered.
 */
public final class Call extends Invocation {
  private static final long LONG_STATEMENT_NANOS = 10_000_000;
  private static final long SLICE_NANOS = 1_000_000;

  private static final long SPIN_NANOS =
      Runtime.getRuntime().availableProcessors() > 1 ? 250_000 : 0;

  private static final int PENDING = 0;
  private static final int RETURNED = 1;
  private static final int ANSWERED = 2;

  private final @Nullable Plan plan;
  private final @Nullable Object[] arguments;

  /** What a step of a transaction does; null for a statement. */
  final @Nullable Consumer<Transaction> step;

  private @Nullable Session session;
  private @Nullable List<@Nullable Object[]> insertedRows;
  private @Nullable TableSpec insertedInto;
  private volatile boolean cancelled;
  private volatile int state;
  private volatile @Nullable Thread waiter;
  private long ranNanos;
  private long sliceNanos;

  @Nullable Consumer<Call> callback;

  /** The thread that waits for this call from the start, and so can run it. */
  @Nullable Thread owner;

  long timeoutNanos = Long.MAX_VALUE;
  long lockWaitMillis = -1;
  boolean limitsWaiting;
  boolean inTransaction;
  boolean replayed;
  boolean ranByOwner;

  /** Whether the call has its place in the order. It loses it if it has to wait. */
  boolean stamped;

  /** Whether the call ran long, so that its owner now runs it, holding keys. */
  boolean promoted;

  /** Whether the call is with its owner, so that no other thread may run it. */
  boolean away;

  volatile boolean interrupted;
  long submittedNanos;

  /** How many calls this one's latency stands for; 0 if it is not timed. */
  int timedWeight;

  @Nullable Tally tally;

  public Call(Plan plan, @Nullable Object[] arguments) {
    this.plan = plan;
    this.arguments = arguments;
    this.step = null;
  }

  Call(Consumer<Transaction> step) {
    this.plan = null;
    this.arguments = new Object[0];
    this.step = step;
  }

  /** A call that draws what the logged one drew. */
  static Call replaying(Plan plan, Entry.Command command) {
    Call call = new Call(plan, command.arguments());
    call.number = command.number();
    call.nowMicros = command.nowMicros();
    call.zone = command.zone();
    call.seed = command.seed();
    call.recordedDraws = command.draws();
    call.missingZone = command.missingZone();
    call.recordedRows = command.filled() == null ? null : command.filled().iterator();
    return call;
  }

  /**
   * Ends the call once it has run, or waited for a key, this long. Its session's limits hold too.
   */
  public void timeoutMillis(long millis) {
    limitsWaiting = true;
    timeoutNanos = TimeUnit.MILLISECONDS.toNanos(millis);
  }

  /** Replaces the session's limit on a wait for a held key. */
  public void lockWaitMillis(long millis) {
    lockWaitMillis = millis;
  }

  /** Stops a plain query after this many rows. */
  public void maxRows(long rows) {
    maxRows = rows;
  }

  /** Asks for the {@link #insertedRows}. */
  public void keepInsertedRows() {
    insertedRows = new ArrayList<>();
  }

  /** Every column of each row that a plain statement inserted. */
  public List<@Nullable Object[]> insertedRows() {
    return insertedRows == null ? List.of() : insertedRows;
  }

  /** The table of the {@link #insertedRows}, if there are any. */
  public @Nullable TableSpec insertedInto() {
    return insertedInto;
  }

  /** Fails the call with 57014, unless it ends first. Any thread may ask. */
  public void cancel() {
    cancelled = true;
  }

  /** Waits for the answer to a submitted call, and throws its failure. Interrupts are kept. */
  public void await() {
    if (state != ANSWERED) {
      AtomicInteger waiters = session().scheduler().waiters;
      waiters.incrementAndGet();
      try {
        spinWhileAlone(waiters);
        park();
      } finally {
        waiters.decrementAndGet();
      }
    }
    DbException failure = failure();
    if (failure != null) {
      throw failure;
    }
  }

  /**
   * A sync of the log can take less time than being woken, and a lone caller has a core to spare.
   */
  private void spinWhileAlone(AtomicInteger waiters) {
    long startNanos = System.nanoTime();
    while (ranByOwner
        && state == PENDING
        && waiters.get() == 1
        && System.nanoTime() - startNanos < SPIN_NANOS) {
      Thread.onSpinWait();
    }
  }

  private void park() {
    if (state != ANSWERED) {
      waiter = Thread.currentThread();
    }
    while (state != ANSWERED) {
      if (state == RETURNED) {
        state = PENDING;
        session().scheduler().resume(this);
      } else {
        LockSupport.park(this);
        if (Thread.interrupted()) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  void time(int weight) {
    timedWeight = weight;
    submittedNanos = System.nanoTime();
  }

  void answer() {
    signal(ANSWERED);
  }

  /** Asks the owner to run the call. */
  void returnToOwner() {
    away = true;
    signal(RETURNED);
  }

  private void signal(int next) {
    state = next;
    Thread waiting = waiter;
    if (waiting != null) {
      LockSupport.unpark(waiting);
    }
  }

  Session session() {
    return requireNonNull(session);
  }

  void join(Session from, ZoneId sessionZone) {
    session = from;
    if (!replayed) {
      zone = sessionZone;
    }
  }

  void resolve(Catalog catalog) {
    if (!isResolvedFor(catalog)) {
      resolved(requireNonNull(plan).resolve(catalog, arguments, zone));
    }
  }

  /** The program, if the call has one that is valid for this catalogue. */
  @Nullable Program programFor(Catalog catalog) {
    return isResolvedFor(catalog) ? program() : null;
  }

  /** Gives the call its place in the order, and what it draws from outside the data. */
  void stamp(long place, long clockMicros, long randomness) {
    stamped = true;
    if (!replayed) {
      number = place;
      nowMicros = clockMicros;
      seed = randomness + place;
    }
  }

  /** Keeps to the clock of the call's transaction, if that has been read. */
  void shareClock(long micros) {
    if (micros != UNREAD) {
      nowMicros = micros;
    }
  }

  long clockMicros() {
    return nowMicros;
  }

  @Override
  public void reset() {
    super.reset();
    ranNanos = 0;
    sliceNanos = 0;
    if (insertedRows != null) {
      insertedRows.clear();
    }
  }

  @Override
  protected void inserted(Table table, int slot) {
    if (insertedRows != null && program().kind() == Program.Kind.UPDATE) {
      insertedInto = table.spec();
      insertedRows.add(table.row(slot));
    }
  }

  @Override
  protected Sequence.LastDraw lastDraw(Sequence sequence) {
    return session().lastDraw(sequence);
  }

  /** Throws if the call must not run, or must not go on. */
  void checkWanted() {
    DbException reason = reasonNotWanted();
    if (reason != null) {
      throw reason;
    }
  }

  @Nullable DbException reasonNotWanted() {
    return cancelled
        ? SqlState.CANCELLED.error("The statement was cancelled")
        : session().refusal();
  }

  @Override
  protected void checkAlive(long moreNanos) {
    checkWanted();
    ranNanos += moreNanos;
    if (ranNanos > timeoutNanos) {
      throw SqlState.CANCELLED.error(
          "The statement was cancelled after running for %d ms; see callTimeout and setQueryTimeout"
              .formatted(TimeUnit.NANOSECONDS.toMillis(timeoutNanos)));
    }
    sliceNanos += moreNanos;
    if (ranNanos > LONG_STATEMENT_NANOS && sliceNanos > SLICE_NANOS && mayHoldKeys()) {
      sliceNanos = 0;
      makeWay();
    }
  }

  private boolean mayHoldKeys() {
    Program.Kind kind = program().kind();
    return owner != null
        && (inTransaction || kind == Program.Kind.QUERY || kind == Program.Kind.UPDATE);
  }

  private void makeWay() {
    Scheduler scheduler = session().scheduler();
    if (!scheduler.isWanted()) {
      return;
    }
    if ((inTransaction || promoted) && Thread.currentThread().equals(owner)) {
      scheduler.shareTurn(this, SLICE_NANOS);
    } else {
      promoted = true;
      throw new Interruption();
    }
  }
}
