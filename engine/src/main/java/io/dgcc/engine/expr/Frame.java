package io.dgcc.engine.expr;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.vector.Abandon;
import io.dgcc.engine.vector.ValueSize;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.RowChange;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.SnapshotView;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.value.ValueHash;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The state of one running piece. One thread owns it.
 *
 * <p>Variables, arguments and the working state of statements all live in {@link #values}, at
 * places that the planner chose. The first few hold state that SQL does not name but that passes
 * from piece to piece as a variable does.
 */
public final class Frame {
  /** How many random numbers the call has drawn; null for none. */
  public static final int RANDOM_DRAWS = 0;

  /** How many rows the call has added to tables with no primary key; null for none. */
  public static final int ROW_SERIAL = 1;

  /** The values that the call has drawn from counters, as a {@link Trail}; null for none. */
  public static final int COUNTER_DRAWS = 2;

  /** The result sets that the call has returned, as a {@link Trail}; null for none. */
  public static final int RESULTS = 3;

  /** The identity value of the last row that the call's finished statements inserted, or null. */
  public static final int LAST_IDENTITY = 4;

  /** How many rows the last write changed; null before the first. */
  public static final int ROW_COUNT = 5;

  public static final int HIDDEN_VALUES = 6;

  /** The threshold at which no code is generated. */
  public static final int NEVER = -1;

  private static final int BYTES_PER_DRAW = 48;
  private static final int TICKS_PER_CHECK = 128;
  private static final long BINDING_NANOS = 5_000_000;
  private static final long BINDING_BYTES = 1 << 24;
  private static final long NOT_STARTED = Long.MIN_VALUE;
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

  public @Nullable Object[] values;

  /** The rows that scans stand on. */
  public int[] slots;

  /** Routines that are running inside the call. */
  public int depth;

  /** The identity value of the last row that the running statement inserted, or null. */
  public @Nullable Object insertedIdentity;

  /** The failure of the SIGNAL that is ending a routine. */
  public @Nullable DbException refusal;

  /** The snapshot that the frame reads, if its queries may work on batches; else null. */
  public @Nullable SnapshotView snapshot;

  /** What may help with those batches. */
  public @Nullable IdleCores cores;

  private final RowWriter rows;
  private final MovedCounters movedCounters;
  private final long workingLimitBytes;
  private CallContext call;
  private boolean binding;
  private int ticks;
  private int compileAfter = NEVER;

  private long checkedNanos;
  private long workingBytes;
  private long checkedTicks;

  /** The working memory that outlasts a {@link #fork}, which all the forks count together. */
  private @Nullable AtomicLong sharedBytes;

  /** A counter from which the running piece's one value has been drawn already, and that value. */
  private @Nullable Sequence reserved;

  private long reservedValue;

  /** Makes a frame that adds each counter that it moves to {@code movedCounters}. */
  public Frame(
      RowWriter rows,
      MovedCounters movedCounters,
      long workingLimitBytes,
      CallContext call,
      @Nullable Object[] values,
      int slotCount) {
    this.values = values;
    this.slots = new int[slotCount];
    this.rows = rows;
    this.movedCounters = movedCounters;
    this.workingLimitBytes = workingLimitBytes;
    this.call = call;
    enter(call);
  }

  /** A frame outside any call. */
  public static Frame detached(long nowMicros, ZoneId zone, long seed) {
    CallContext call = new CallContext();
    call.nowMicros = nowMicros;
    call.zone = zone;
    call.seed = seed;
    return new Frame(
        new RowWriter(0), new MovedCounters(), Long.MAX_VALUE, call, new Object[HIDDEN_VALUES], 0);
  }

  /**
   * A frame in which calls' keys are worked out. That may evaluate what a call itself never will,
   * so it gets little time and memory, and spends none of the call's own.
   */
  public static Frame forBinding() {
    Frame frame =
        new Frame(
            new RowWriter(0),
            new MovedCounters(),
            BINDING_BYTES,
            new CallContext(),
            new Object[HIDDEN_VALUES],
            0);
    frame.binding = true;
    return frame;
  }

  /**
   * A frame in which a held condition or a forecast is tested, with as little time and memory as
   * for binding. Each slot stands on the row of its own number.
   */
  public static Frame forTesting(RowWriter rows, @Nullable Object[] values, int slotCount) {
    Frame frame =
        new Frame(rows, new MovedCounters(), BINDING_BYTES, new CallContext(), values, slotCount);
    Arrays.setAll(frame.slots, slot -> slot);
    frame.binding = true;
    return frame;
  }

  /** The call's clock and zone, for use after the call. */
  public CallContext frozenContext() {
    call.nowMicros = nowMicros();
    return call.frozen();
  }

  /** A copy of the frame as it stands, in which work can be done and then thrown away. */
  public Frame fork(RowWriter reader, ForkContext ahead) {
    ahead.nowMicros = nowMicros();
    ahead.zone = call.zone;
    ahead.shareProfile(call);
    Frame fork =
        new Frame(reader, new MovedCounters(), workingLimitBytes, ahead, values.clone(), 0);
    fork.slots = slots.clone();
    fork.depth = depth;
    fork.snapshot = ahead.view();
    fork.cores = cores;
    fork.workingBytes = workingBytes;
    fork.sharedBytes = sharedBytes();
    return fork;
  }

  public boolean isFork() {
    return call instanceof ForkContext;
  }

  /** The state of a {@link #fork}. */
  public ForkContext ahead() {
    return (ForkContext) call;
  }

  /** Turns to a piece of this call. */
  public void enter(CallContext next) {
    call = next;
    depth = 0;
    ticks = TICKS_PER_CHECK;
    checkedNanos = NOT_STARTED;
    workingBytes = 0;
    sharedBytes = null;
  }

  /** Sets how many times a routine is interpreted before code is generated for it. */
  public void compileAfter(int runs) {
    compileAfter = runs;
  }

  public int compileAfter() {
    return call.interpreted ? NEVER : compileAfter;
  }

  /** Keeps generated code away from the call, which is going to be undone and run again. */
  public void interpretFromNowOn() {
    call.interpreted = true;
  }

  /** The only way to read and change rows. */
  public RowWriter rows() {
    return rows;
  }

  /** The call's clock, in microseconds since the epoch. It stands still during the call. */
  public long nowMicros() {
    return call.now();
  }

  /** The most rows that the caller wants of a plain query. */
  public long maxRows() {
    return call.maxRows;
  }

  /** What takes the rows of a plain query one by one, or null if they make a result set. */
  public @Nullable Predicate<@Nullable Object[]> rowTaker() {
    return call.rowTaker();
  }

  /** Notes that the call uses something that another JVM may do otherwise. */
  public void dependOnHost() {
    call.dependsOnHost = true;
  }

  public Standing standing() {
    if (isFork()) {
      throw new Abandon();
    }
    dependOnHost();
    return call.standing();
  }

  /** What the call knows of its connection, which a replay could not. */
  public Profile profile() {
    dependOnHost();
    return call.standingProfile();
  }

  /** The call's time zone, for any use of its rules or its name. */
  public ZoneId zone() {
    return call.zoneWithRules();
  }

  /** The offset of the call's zone at the call's clock. */
  public ZoneOffset offset() {
    return call.offset();
  }

  /** The zone for one conversion, which depends on the JVM unless {@link #offset} would do too. */
  public ZoneId zoneFor(@Nullable Object value, DataType from, DataType to) {
    return call.zoneFor(value, from, to);
  }

  /** {@link Conversions#coerce} in the call's zone. */
  public @Nullable Object coerce(@Nullable Object value, DataType from, DataType to) {
    return Conversions.coerce(value, from, to, zoneFor(value, from, to));
  }

  /** The next 64 bits of the call's random stream. */
  public long nextRandom() {
    if (isFork()) {
      throw new Abandon();
    }
    return ValueHash.extend(ValueHash.extend(0, call.seed), count(RANDOM_DRAWS) * GOLDEN_GAMMA);
  }

  /** The first hidden column of a row that this call adds to a table with no primary key. */
  public long callNumber() {
    return call.number();
  }

  /** The second hidden column of such a row. */
  public long nextRowSerial() {
    return count(ROW_SERIAL);
  }

  private long count(int place) {
    long count = values[place] instanceof Long before ? before + 1 : 1;
    values[place] = count;
    return count;
  }

  /** The next value of a counter. */
  public long draw(Sequence counter) {
    return note(counter, Sequence::draw, true);
  }

  /** Has the running piece take this value for the counter's next, or with null draw as usual. */
  public void reserve(@Nullable Sequence counter, long value) {
    reserved = counter;
    reservedValue = value;
  }

  /** The next value of a sequence, which becomes the connection's current one. */
  public long next(Sequence sequence) {
    return note(sequence, drawn -> drawn.draw(call.lastDraw(drawn)), true);
  }

  /** The value that the call's connection last drew from a sequence. */
  public long current(Sequence sequence) {
    return note(sequence, read -> read.valueOf(call.lastDraw(read)), false);
  }

  /** What the call's connection remembers of a counter. No log holds it. */
  public Sequence.LastDraw lastDraw(Sequence counter) {
    return call.lastDraw(counter);
  }

  /** Moves a counter past a value that was given by hand. */
  public void skip(Sequence counter, long value) {
    note(
        counter,
        moved -> {
          moved.skip(value);
          return value;
        },
        false);
    if (call.recordedDraws != null) {
      // Pieces whose values were drawn for them replay side by side.
      synchronized (counter) {
        counter.skip(value);
      }
    }
  }

  private long note(Sequence counter, ToLongFunction<Sequence> source, boolean takes) {
    Trail before = (Trail) values[COUNTER_DRAWS];
    long[] recorded = call.recordedDraws;
    long value;
    if (recorded == null && counter.equals(reserved)) {
      value = reservedValue;
    } else if (recorded == null) {
      movedCounters.add(counter);
      value = call.use(counter, source, takes);
    } else if (Trail.length(before) < recorded.length) {
      value = recorded[Trail.length(before)];
    } else {
      throw new IllegalStateException(
          "A replayed call draws more counter values than it first did");
    }
    if (Trail.length(before) > workingLimitBytes / BYTES_PER_DRAW) {
      throw SqlState.MEMORY_LIMIT.error(
          "One call has drawn "
              + Trail.length(before)
              + " counter values, which is all that fits in its memory; split it");
    }
    values[COUNTER_DRAWS] = Trail.extend(before, value);
    return value;
  }

  /** Reports a row that a statement has just inserted, for JDBC's generated keys. */
  public void inserted(Table table, int slot) {
    call.inserted(table, slot);
  }

  /** Reports a table that DDL has filled, since the log may have to hold its rows. */
  public void filled(Table table) {
    call.filled(table);
  }

  /** Has the call's DDL logged as a text that means the same on any JVM. */
  public void logAs(String sql) {
    call.loggedSql = sql;
  }

  /** Whether this replays DDL whose rows the log holds, and whose checks have passed already. */
  public boolean replaysRows() {
    return call.recordedRows != null;
  }

  /** The logged rows of the next table that the DDL fills. */
  public List<RowChange> nextRecordedRows() {
    return requireNonNull(call.recordedRows).next();
  }

  /** Counts a row that a statement keeps in memory, and fails past the limit on working memory. */
  public void retain(@Nullable Object[] row) {
    workingBytes += 48 + ValueSize.of(row);
    checkMemory();
  }

  /** Counts memory that any fork of the frame may give back, with a negative number. */
  public void retainShared(long bytes) {
    sharedBytes().addAndGet(bytes);
    if (bytes > 0) {
      checkMemory();
    }
  }

  private AtomicLong sharedBytes() {
    if (sharedBytes == null) {
      sharedBytes = new AtomicLong();
    }
    return sharedBytes;
  }

  private void checkMemory() {
    if (workingBytes + (sharedBytes == null ? 0 : sharedBytes.get()) > workingLimitBytes) {
      throw SqlState.MEMORY_LIMIT.error(
          "The statement needs more than "
              + workingLimitBytes
              + " bytes of working memory; narrow it, or raise maxMemory and the JVM's heap");
    }
  }

  /** What {@link #retain} has counted, to hand to {@link #release} once those rows are dropped. */
  public long retained() {
    return workingBytes;
  }

  public void release(long mark) {
    workingBytes = mark;
  }

  /** Throws if the call was cancelled or has run out of time. Cheap enough for any loop. */
  public void checkAlive() {
    if (--ticks <= 0) {
      checkAliveNow();
    }
  }

  /** {@link #checkAlive}, after so many steps on rows that {@link #work} has counted already. */
  public void checkAlive(int steps) {
    ticks -= steps;
    checkedTicks -= steps;
    if (ticks <= 0) {
      checkAliveNow();
    }
  }

  public void checkAliveNow() {
    checkedTicks += TICKS_PER_CHECK - ticks;
    ticks = TICKS_PER_CHECK;
    if (binding) {
      checkBindingTime();
    } else {
      call.checkAlive(checkedNanos == NOT_STARTED ? 0 : System.nanoTime() - checkedNanos);
      checkedNanos = System.nanoTime();
    }
  }

  /** Adds to the {@link #work}. */
  public void countWork(long rowCount) {
    checkedTicks += rowCount;
  }

  /** About how many rows have been found, whether one at a time or in batches. */
  public long work() {
    return checkedTicks + TICKS_PER_CHECK - ticks;
  }

  private void checkBindingTime() {
    if (checkedNanos == NOT_STARTED) {
      checkedNanos = System.nanoTime();
    } else if (System.nanoTime() - checkedNanos > BINDING_NANOS) {
      throw SqlState.CANCELLED.error("The call's keys take too long to work out");
    }
  }
}
