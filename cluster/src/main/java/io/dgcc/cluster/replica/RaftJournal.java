package io.dgcc.cluster.replica;

import com.google.common.collect.Iterables;
import io.dgcc.engine.journal.Commit;
import io.dgcc.engine.journal.Journal;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.record.LogRecord;
import io.dgcc.recovery.record.RecordWriter;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.value.ValueWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * The journal of a leader's engine, for one epoch.
 *
 * <p>The <em>proposer</em> takes all that is queued, sends it as one parcel and waits for it to be
 * applied, while the engine runs the next batches. An entry costs about the same whatever it holds,
 * and with one under way Ratis can neither reorder nor refuse some. The thread that applies the log
 * answers the parcel's calls.
 *
 * <p>A read is an empty commit, and waits for a parcel like any other. That this epoch's entry
 * counted, though it was sent after the read, proves that no other leader had written before it.
 */
final class RaftJournal implements Journal {
  /** How long a commit may wait for the proposer before the engine must wait too. */
  private static final long MOST_LAG_NANOS = 50_000_000;

  /** An entry that takes longer suggests that the node is cut off. */
  private static final long UNWELL_NANOS = 700_000_000;

  final Desk desk = new Desk();
  private final long epoch;
  private final Function<ByteString, CompletableFuture<?>> log;
  private final Runnable onStop;

  // This object's monitor guards these. The lists hold commits, and the futures of barriers.
  private final ArrayDeque<Object> queue = new ArrayDeque<>();
  private final List<Object> underWay = new ArrayList<>();
  private long applied;
  private volatile long queuedNanos;
  private volatile boolean idle = true;

  /** When the entry that is under way was sent, or 0. */
  private volatile long sentNanos;

  private volatile @Nullable DbException failure;

  // The proposer's own.
  private final RecordWriter writer = new RecordWriter();
  private final ByteBuffer entry =
      ByteBuffer.allocate(Entries.MOST_BYTES).position(Entries.HEADER_BYTES);
  private long sent;

  /** Something to be done where a parcel ends, which if it {@code cuts} is right after it. */
  private record Barrier<T extends @Nullable Object>(
      Supplier<T> work, boolean cuts, CompletableFuture<T> passed) {
    void pass() {
      passed.complete(work.get());
    }
  }

  /** Makes one whose {@code log} appends an entry, and fails its future if that may not commit. */
  RaftJournal(long epoch, Function<ByteString, CompletableFuture<?>> log, Runnable onStop) {
    this.epoch = epoch;
    this.log = log;
    this.onStop = onStop;
  }

  static DbException deposed() {
    return SqlState.NOT_LEADER.error("This node no longer leads the cluster; connect again");
  }

  long epoch() {
    return epoch;
  }

  boolean isStopped() {
    return failure != null;
  }

  @Override
  public boolean confirmsReads() {
    return true;
  }

  @Override
  public boolean isBehind() {
    return !idle && System.nanoTime() - queuedNanos > MOST_LAG_NANOS / 2;
  }

  @Override
  public boolean append(Commit commit) {
    enqueue(commit, !commit.isEmpty());
    return true;
  }

  boolean isWell() {
    long since = sentNanos;
    return failure == null && (since == 0 || System.nanoTime() - since < UNWELL_NANOS);
  }

  /**
   * Has the thread that applies the log do some work at a place that has all the commits so far
   * and, if this {@code cuts}, no later one.
   */
  <T extends @Nullable Object> CompletableFuture<T> barrier(boolean cuts, Supplier<T> work) {
    Barrier<T> barrier = new Barrier<>(work, cuts, new CompletableFuture<>());
    enqueue(barrier, false);
    return barrier.passed;
  }

  private synchronized void enqueue(Object item, boolean mayWait) {
    await(() -> !mayWait || idle || System.nanoTime() - queuedNanos <= MOST_LAG_NANOS);
    DbException stopped = failure;
    if (stopped != null) {
      refuse(item, stopped);
      return;
    } else if (idle) {
      queuedNanos = System.nanoTime();
      idle = false;
      notifyAll();
    }
    queue.add(item);
  }

  /** Waits, with the monitor, until something holds or the journal stops. Interrupts are kept. */
  private void await(BooleanSupplier condition) {
    boolean interrupted = false;
    while (failure == null && !condition.getAsBoolean()) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** The proposer's work, until the journal stops. */
  void propose() {
    try {
      while (failure == null) {
        List<Object> items = take();
        writeReceipts(items);
        for (Object item : items) {
          if (item instanceof Commit commit && !commit.isEmpty()) {
            writer.write(LogRecord.of(commit), this::write);
          }
        }
        send(Entries.LAST);
      }
    } catch (IOException | RuntimeException | Error e) {
      stop(
          SqlState.NOT_LEADER.error("This node could not add to the cluster's log (" + e + ")", e));
    }
  }

  /** They come first in the parcel, where the leader finds them without reading its records. */
  private void writeReceipts(List<Object> items) {
    Iterables.filter(items, Commit.class).forEach(Commit::endTickets);
    ValueWriter changes = desk.takeItems();
    if (changes.length() > 0) {
      write(Frame.RECEIPTS, changes);
    }
  }

  private synchronized List<Object> take() {
    await(() -> !idle);
    while (!queue.isEmpty()
        && !(Iterables.getLast(underWay, null) instanceof Barrier<?> last && last.cuts)) {
      underWay.add(queue.remove());
    }
    idle = queue.isEmpty();
    notifyAll();
    return List.copyOf(underWay);
  }

  private void write(int kind, ValueWriter payload) {
    write(ByteBuffer.allocate(5).put((byte) kind).putInt(payload.length()).array(), 5);
    write(payload.bytes(), payload.length());
  }

  private void write(byte[] bytes, int length) {
    for (int done = 0; done < length; ) {
      if (!entry.hasRemaining()) {
        send(Entries.PART);
      }
      int count = Math.min(length - done, entry.remaining());
      entry.put(bytes, done, count);
      done += count;
    }
  }

  private void send(byte kind) {
    entry.put(0, kind).putLong(1, epoch).putLong(9, sent++);
    ByteString bytes = ByteString.copyFrom(entry.array(), 0, entry.position());
    entry.position(Entries.HEADER_BYTES);
    sentNanos = System.nanoTime() | 1;
    if (failure == null) {
      var unused =
          log.apply(bytes)
              .exceptionally(
                  refusal -> {
                    stop(deposed());
                    return null;
                  });
    }
    synchronized (this) {
      await(() -> applied == sent);
    }
    sentNanos = 0;
  }

  /** Hears that this epoch's next entry has counted, and whether it ended its parcel. */
  synchronized void applied(boolean ended) {
    if (ended) {
      for (Object item : underWay) {
        if (item instanceof Barrier<?> barrier) {
          barrier.pass();
        } else {
          ((Commit) item).release();
        }
      }
      underWay.clear();
    }
    applied++;
    notifyAll();
  }

  /** Fails all that is not answered, and all that comes later. The engine is of no more use. */
  void stop(DbException reason) {
    synchronized (this) {
      if (failure != null) {
        return;
      }
      failure = reason;
      Iterables.concat(underWay, queue).forEach(item -> refuse(item, reason));
      underWay.clear();
      queue.clear();
      notifyAll();
    }
    onStop.run();
  }

  private static void refuse(Object item, DbException reason) {
    if (item instanceof Barrier<?> barrier) {
      barrier.passed.completeExceptionally(reason);
    } else {
      ((Commit) item).abandon(reason);
    }
  }
}
