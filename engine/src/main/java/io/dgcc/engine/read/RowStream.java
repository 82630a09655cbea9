package io.dgcc.engine.read;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Caller;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.result.RowSource;
import io.dgcc.engine.vector.ValueSize;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A query that stands still between fetches. Operators push their rows, so the query has a thread
 * of its own, which hands over one batch while it computes the next, and no more.
 */
final class RowStream extends Invocation implements RowSource {
  static final long BATCH_BYTES = 1 << 20;

  /** Fewer rows would not be worth a hand-off between threads. */
  private static final int LEAST_BATCH_ROWS = 256;

  private final Reads reads;
  private final Reading reading;
  private final Caller caller;
  private final long timeoutNanos;
  private final Set<RowStream> connectionStreams;
  private volatile int batchRows;
  private volatile boolean closed;
  private volatile boolean cancelled;
  private volatile @Nullable DbException stopped;

  // The lock guards these.
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private @Nullable List<@Nullable Object[]> ready;
  private boolean ended;

  // The query's thread owns these.
  private List<@Nullable Object[]> batch = new ArrayList<>();
  private long batchBytes;
  private long rowsLeft;
  private long batchStartNanos;

  /** Makes a stream of a call's query, which takes over the snapshot. */
  RowStream(
      Reads reads, Reading reading, Call call, long mostRows, Set<RowStream> connectionStreams) {
    this.reads = reads;
    this.reading = reading;
    this.caller = call.caller();
    this.timeoutNanos = call.timeoutNanos();
    this.connectionStreams = connectionStreams;
    this.rowsLeft = mostRows;
    resolved(new Plan.Resolved(call.program(), call.inputs()));
    nowMicros = call.clockMicros() == UNREAD ? readClock() : call.clockMicros();
    zone = call.zone();
    seed = ThreadLocalRandom.current().nextLong();
    // Rows that have been handed over cannot be taken back, so no generated code may bail out.
    interpreted = true;
    fetchSize(call.options().fetchSize());
  }

  /** Starts the query, and returns its first rows. */
  List<@Nullable Object[]> start() {
    try {
      reading.lasts();
      reads.streams.add(this);
      connectionStreams.add(this);
      reads.streamers.execute(this::produce);
    } catch (RuntimeException | Error noThread) {
      end();
      throw noThread;
    }
    return fetch();
  }

  private void produce() {
    try {
      batchStartNanos = System.nanoTime();
      reading.run(this);
    } catch (RuntimeException | Error thrown) {
      fail(Failures.of(thrown));
    }
    reading.close();
    if (!batch.isEmpty()) {
      handOver();
    }
    end();
  }

  private void end() {
    reading.close();
    reads.streams.remove(this);
    connectionStreams.remove(this);
    lock.lock();
    try {
      ended = true;
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }

  @Override
  protected Predicate<@Nullable Object[]> rowTaker() {
    return row -> {
      batch.add(row);
      batchBytes += ValueSize.of(row);
      if (batch.size() >= batchRows || batchBytes >= BATCH_BYTES) {
        reading.pin.rest();
        handOver();
        reading.pin.resume();
      }
      return --rowsLeft > 0 && !closed;
    };
  }

  private void handOver() {
    lock.lock();
    try {
      while (ready != null && !closed) {
        changed.awaitUninterruptibly();
      }
      ready = batch;
      changed.signalAll();
    } finally {
      lock.unlock();
    }
    batch = new ArrayList<>();
    batchBytes = 0;
    batchStartNanos = System.nanoTime();
  }

  /** The timeout applies to each batch. */
  @Override
  protected void checkAlive(long moreNanos) {
    DbException refusal = caller.refusal();
    if (refusal != null) {
      throw refusal;
    } else if (closed || cancelled) {
      throw SqlState.CANCELLED.error("The statement was cancelled");
    } else if (System.nanoTime() - batchStartNanos > timeoutNanos) {
      throw Call.ranTooLong(timeoutNanos);
    }
    reading.pin.check();
  }

  @Override
  public List<@Nullable Object[]> fetch() {
    caller.touch();
    lock.lock();
    try {

      while (ready == null && !ended && !closed) {
        changed.awaitUninterruptibly();
      }

      if (stopped != null) {
        throw stopped;
      } else if (closed) {
        throw Objects.requireNonNullElseGet(
            caller.refusal(), () -> SqlState.OBJECT_CLOSED.error("The result set is closed"));
      }
      List<@Nullable Object[]> rows = ready;
      ready = null;
      changed.signalAll();
      DbException failure = rows == null ? failure() : null;
      if (failure != null) {
        throw failure;
      }
      return rows == null ? List.of() : rows;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void fetchSize(int rows) {
    batchRows = Math.max(rows, LEAST_BATCH_ROWS);
  }

  @Override
  public void cancel() {
    cancelled = true;
  }

  /** Closes the stream under its reader, whose next fetch fails for this reason. */
  void stop(DbException reason) {
    stopped = reason;
    close();
  }

  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
