package io.dgcc.engine.call;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Profile;
import io.dgcc.engine.expr.Standing;
import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.Rows;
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
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One request to the engine: a procedure call, a statement, or a step of a transaction. Make one,
 * hand it to a session once, and read its outcome when it has been answered. {@link CallState}
 * tells what happens between.
 */
public final class Call extends Invocation {
  private static final long LONG_WRITE_NANOS = 10_000_000;
  private static final long HURRIED_NANOS = 500_000;
  private static final AtomicReferenceFieldUpdater<Call, CallState> STATE =
      AtomicReferenceFieldUpdater.newUpdater(Call.class, CallState.class, "state");

  private final @Nullable Plan plan;
  private final @Nullable Object[] arguments;
  private final @Nullable Consumer<Call> step;
  private Options options = Options.DEFAULT;
  private @Nullable Caller caller;
  private @Nullable Recipient recipient;
  private @Nullable Ticket ticket;

  /** The thread that waits for this call from the start, and so can run it. */
  private @Nullable Thread owner;

  private @Nullable Runnable listener;
  private boolean hurried;

  private Way way = Way.BATCH;
  private boolean keepsTransaction;
  private @Nullable Supervisor supervisor;

  /** Null stands for {@code NEW}, which spares every call a fence. */
  private volatile @Nullable CallState state;

  private volatile boolean cancelled;

  /** The thread that waits for the answer. */
  private volatile @Nullable Thread parked;

  private long timeoutNanos;
  private long ranNanos;
  private @Nullable Timing timing;
  private @Nullable List<@Nullable Object[]> insertedRows;
  private @Nullable TableSpec insertedInto;
  private @Nullable Rows streamed;

  /**
   * What a statement asks for.
   *
   * @param timeoutMillis ends the call once it has run, or waited for a key, this long; 0 is no
   *     limit
   * @param lockWaitMillis replaces the connection's limit on a wait for a key, unless it is
   *     negative
   * @param fetchSize unless it is 0, lets a large result come so many rows at a time
   */
  public record Options(long timeoutMillis, long lockWaitMillis, int fetchSize) {
    public static final Options DEFAULT = new Options(0, -1, 0);
  }

  /** The latency of a call that stands for several. */
  private static final class Timing {
    final long submittedNanos = System.nanoTime();
    final int weight;
    @Nullable Tally tally;

    Timing(int weight) {
      this.weight = weight;
    }
  }

  public Call(Plan plan, @Nullable Object[] arguments) {
    this(plan, arguments, null);
  }

  /** A step of a transaction. It runs on a thread that may block, and must end the call. */
  public Call(Consumer<Call> step) {
    this(null, new Object[0], step);
    way = Way.IN_TRANSACTION;
  }

  private Call(@Nullable Plan plan, @Nullable Object[] arguments, @Nullable Consumer<Call> step) {
    this.plan = plan;
    this.arguments = arguments;
    this.step = step;
  }

  /** A call that has waited in a {@link Parcel}. */
  static Call queued(
      Parcel.Route route,
      @Nullable Object[] arguments,
      @Nullable Object[] inputs,
      Recipient recipient) {
    Call call = new Call(route.plan(), arguments);
    call.resolved(new Plan.Resolved(route.program(), inputs));
    call.caller = route.caller();
    call.recipient = recipient;
    call.zone = route.zone();
    call.timeoutNanos = route.timeoutNanos();
    STATE.lazySet(call, CallState.QUEUED);
    return call;
  }

  /** A call that draws what the logged one drew. */
  public static Call replaying(Plan plan, Entry.Command command) {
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

  // For the one who makes the call

  public void options(Options asked) {
    options = asked;
  }

  public Options options() {
    return options;
  }

  /** Stops a plain query after this many rows. */
  public void maxRows(long rows) {
    maxRows = rows;
  }

  public long maxRows() {
    return maxRows;
  }

  /** Has DDL that reads and changes no table leave the open transaction open. */
  public void keepTransaction() {
    keepsTransaction = true;
  }

  public boolean keepsTransaction() {
    return keepsTransaction;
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

  @Override
  public List<Rows> results() {
    return streamed == null ? super.results() : List.of(streamed);
  }

  /** Fails the call with 57014, unless it ends first. Any thread may ask. */
  public void cancel() {
    cancelled = true;
    Caller known = caller;
    if (known != null) {
      known.nudge();
    }
  }

  /** Waits for the answer to a submitted call, and throws its failure. Interrupts are kept. */
  public void await() {
    parkUntilWanted();
    DbException failure = failure();
    if (failure != null) {
      throw failure;
    }
  }

  // For the engine

  /**
   * Makes this one of a connection's calls. It has a recipient, or a thread that waits, or neither.
   */
  public void join(
      Caller from,
      ZoneId callerZone,
      long callerTimeoutNanos,
      @Nullable Recipient onAnswer,
      @Nullable Thread waiting) {
    caller = from;
    recipient = onAnswer;
    owner = waiting;
    zone = from.replays() ? zone : callerZone;
    timeoutNanos =
        options.timeoutMillis == 0
            ? callerTimeoutNanos
            : Math.min(callerTimeoutNanos, TimeUnit.MILLISECONDS.toNanos(options.timeoutMillis));
  }

  /** Has the thread that answers the call run this, which must be quick and must not throw. */
  public void listen(Runnable onAnswer) {
    listener = onAnswer;
  }

  /** Whether a server made the call, for a client that is a round trip away. */
  public boolean isServed() {
    return listener != null;
  }

  /** Whether the thread that runs the call is in {@link Haste}. */
  public boolean isHurried() {
    return hurried;
  }

  public void hurry(boolean on) {
    hurried = on;
  }

  /** Comes before what may take long, and has a hurried call start again on another thread. */
  public void needTime() {
    if (hurried) {
      throw new Haste.NoTime();
    }
  }

  public Caller caller() {
    return requireNonNull(caller);
  }

  public @Nullable Thread owner() {
    return owner;
  }

  @Nullable Recipient recipient() {
    return recipient;
  }

  public void ticket(Ticket given) {
    ticket = given;
  }

  /** The ticket that it was given, or that its recipient holds. */
  public @Nullable Ticket ticket() {
    return recipient == null ? ticket : recipient.ticket();
  }

  void repeatInserted(TableSpec table, List<@Nullable Object[]> rows) {
    insertedInto = table;
    insertedRows = rows;
  }

  public @Nullable Consumer<Call> step() {
    return step;
  }

  public Way way() {
    return way;
  }

  public void way(Way next) {
    way = next;
  }

  public long timeoutNanos() {
    return timeoutNanos;
  }

  public CallState state() {
    CallState known = state;
    return known == null ? CallState.NEW : known;
  }

  public void moveTo(CallState next) {
    assert state().leadsTo(next) : state() + " does not lead to " + next;
    if ((next == CallState.ANSWERED || next == CallState.HANDED_OVER)
        && !Thread.currentThread().equals(owner)) {
      state = next;
      LockSupport.unpark(parked);
      if (listener != null && next == CallState.ANSWERED) {
        listener.run();
      }
    } else {
      STATE.lazySet(this, next);
    }
  }

  /**
   * Parks until the call is answered, or handed to this thread. Returns whether it was handed over.
   */
  public boolean parkUntilWanted() {
    boolean interrupted = false;
    Thread self = Thread.currentThread();
    CallState seen = state();
    while (seen != CallState.ANSWERED && (seen != CallState.HANDED_OVER || !self.equals(owner))) {
      parked = self;
      if (state() == seen) {
        LockSupport.park(this);
        interrupted |= Thread.interrupted();
      }
      seen = state();
    }
    if (interrupted) {
      self.interrupt();
    }
    return seen != CallState.ANSWERED;
  }

  /** Has the call's latency stand for this many calls. */
  public void time(int weight) {
    timing = new Timing(weight);
  }

  public boolean isTimed() {
    return timing != null;
  }

  /** Notes that the outcome is known, and where its latency belongs. */
  public void end(@Nullable Tally tally) {
    if (timing != null) {
      timing.tally = tally;
    }
    moveTo(CallState.ENDED);
  }

  void recordLatency() {
    if (timing != null && timing.tally != null) {
      timing.tally.timed(System.nanoTime() - timing.submittedNanos, timing.weight);
    }
  }

  public void resolve(Catalog catalog) {
    if (!isResolvedFor(catalog)) {
      resolved(requireNonNull(plan).resolve(catalog, arguments, zone));
    }
  }

  /** The program, if the call has one that is valid for this catalogue. */
  public @Nullable Program programFor(Catalog catalog) {
    return isResolvedFor(catalog) ? program() : null;
  }

  /** Gives the call its place in the order, and what it draws from outside the data. */
  public void stamp(long place, long clockMicros, long randomness) {
    if (!caller().replays()) {
      number = place;
      nowMicros = clockMicros;
      seed = randomness + place;
    }
  }

  /** Has the call run outside any batch, with a clock that may be {@link #UNREAD}. */
  public void runBeside(Supervisor watching, long clockMicros) {
    supervisor = watching;
    number = 0;
    nowMicros = clockMicros;
    seed = ThreadLocalRandom.current().nextLong();
  }

  public long clockMicros() {
    return nowMicros;
  }

  public ZoneId zone() {
    return zone;
  }

  /** Has this stand for the call's one result. */
  public void stream(Rows rows) {
    streamed = rows;
  }

  @Override
  public void reset() {
    super.reset();
    if (insertedRows != null) {
      insertedRows.clear();
    }
  }

  /** Few calls beside others need a place, and taking one writes to memory that all share. */
  @Override
  protected long number() {
    if (number == 0 && supervisor != null) {
      number = caller().newCallNumber();
    }
    return number;
  }

  @Override
  protected long use(Sequence counter, ToLongFunction<Sequence> action, boolean takes) {
    return supervisor == null
        ? action.applyAsLong(counter)
        : supervisor.use(counter, action, takes);
  }

  @Override
  protected Standing standing() {
    Caller from = caller();
    return new Standing(
        from.id(), from.autoCommit(), from.isReadCommitted(), from.lockTimeoutMillis());
  }

  @Override
  protected Profile readProfile() {
    return caller().profile();
  }

  @Override
  protected Sequence.LastDraw lastDraw(Sequence sequence) {
    return caller().lastDraw(sequence);
  }

  @Override
  protected void inserted(Table table, int slot) {
    if (insertedRows != null && program().kind() == Program.Kind.UPDATE) {
      insertedInto = table.spec();
      insertedRows.add(table.row(slot));
    }
  }

  /** Throws if the call must not run, or must not go on. */
  public void checkWanted() {
    DbException reason = reasonNotWanted();
    if (reason != null) {
      throw reason;
    }
  }

  public @Nullable DbException reasonNotWanted() {
    return cancelled || (recipient != null && caller().hasCancelled() && recipient.wantsNoAnswer())
        ? SqlState.CANCELLED.error("The statement was cancelled")
        : caller().refusal();
  }

  /** Throws if the call's program may write, and its connection may not. */
  public void checkMayWrite() {
    if (caller().isStandby() && (program().traits().takesKeys() || program().traits().counts())) {
      throw SqlState.READ_ONLY_TRANSACTION.error(
          "The connection is to a follower, which cannot change or hold rows, or use a sequence; connect to the leader");
    } else if (program().writes() && caller().isReadOnly()) {
      throw SqlState.READ_ONLY_TRANSACTION.error(
          "The connection is read-only, and this statement may change data");
    }
  }

  public static DbException ranTooLong(long timeoutNanos) {
    return SqlState.CANCELLED.error(
        "The statement was cancelled after running for %d ms; see callTimeout and setQueryTimeout"
            .formatted(TimeUnit.NANOSECONDS.toMillis(timeoutNanos)));
  }

  /** All of a call's attempts count toward its timeout. */
  @Override
  protected void checkAlive(long moreNanos) {
    checkWanted();
    ranNanos += moreNanos;
    if (ranNanos > timeoutNanos) {
      throw ranTooLong(timeoutNanos);
    } else if (supervisor != null) {
      if (ranNanos > HURRIED_NANOS) {
        needTime();
      }
      supervisor.check(moreNanos);
    } else if (ranNanos > LONG_WRITE_NANOS
        && isPlain()
        && !caller().replays()
        && caller().isTurnWanted()) {
      throw new Interruption.LongWrite();
    }
  }

  /** Whether the answer is an update count and nothing else. */
  public boolean tellsOnlyACount() {
    return failure() == null && program().kind() == Program.Kind.UPDATE && insertedRows == null;
  }

  /** Whether the call is one query or write, and not a procedure or DDL. */
  public boolean isPlain() {
    return program().kind() == Program.Kind.QUERY || program().kind() == Program.Kind.UPDATE;
  }
}
