package io.dgcc.recovery.log;

import com.google.common.collect.Iterables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.engine.call.StackRoom;
import io.dgcc.engine.journal.Commit;
import io.dgcc.engine.journal.Journal;
import io.dgcc.recovery.disk.Claim;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.record.LogRecord;
import io.dgcc.recovery.record.RecordWriter;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes commits, and answers them in order once they are on disk.
 *
 * <p>One thread at a time is the <em>writer</em>: it takes all that is queued, encodes it, syncs
 * once and answers, while the engine runs the next batches. A caller that waits for its own commit
 * and finds no writer becomes it, for one sync, since waking a thread and being woken costs about
 * as much again. The logger, a thread of the log's own, writes everything else. So whatever is
 * queued has a caller on its way, a writer that will wake the logger when it ends, or a logger that
 * has been woken.
 *
 * <p>After any failure nothing more is written, since a sync that is tried again can report success
 * for bytes that were dropped.
 *
 * <p>The writer checks that the files are still this process's before it writes, so as to spoil
 * nobody else's; again before it answers; and now and then while there is nothing to write.
 */
public final class Log implements Journal, Closeable {
  /** How long a commit may wait for the logger before the engine must wait too. */
  private static final long MOST_LAG_NANOS = 50_000_000;

  private final Consumer<Progress> onGrowth;
  private final Consumer<DbException> onFailure;
  private final RecordWriter writer = new RecordWriter();
  private final Thread logger = new Thread(this::run, "dgcc-logger");
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition filled = lock.newCondition();
  private final Condition drained = lock.newCondition();

  // Guarded by the lock. The queue holds commits and barriers.
  private List<Object> queue = new ArrayList<>();
  private volatile long queuedNanos;
  private boolean closing;
  private boolean writing;
  private volatile boolean idle = true;

  // Written by the writer alone.
  private final List<Commit> unsynced = new ArrayList<>();
  private Segment segment;
  private long writtenBytes;
  private long lastCommandBytes;
  private long records;
  private volatile Progress progress;
  private volatile @Nullable DbException failure;

  /**
   * How far the log is on disk. Bytes count from the checkpoint that the database was opened with.
   *
   * @param lastCommandBytes a size that the log passed with its last command, or 0 if it has none
   */
  public record Progress(
      long segment, long bytes, long lastCommandBytes, long records, long syncs) {}

  private record Barrier(@Nullable Segment next, CompletableFuture<Progress> passed) {}

  /**
   * Continues the log that {@code recovered} has read. The listeners run on the writer's thread,
   * and must not wait for the log.
   */
  public Log(LogReader recovered, Consumer<Progress> onGrowth, Consumer<DbException> onFailure)
      throws IOException {
    this.onGrowth = onGrowth;
    this.onFailure = onFailure;
    segment = recovered.resume();
    writtenBytes = recovered.sizeBytes();
    lastCommandBytes = recovered.hasCommands() ? writtenBytes : 0;
    progress = new Progress(segment.number(), writtenBytes, lastCommandBytes, 0, 0);
    logger.setDaemon(true);
    logger.start();
  }

  public Progress progress() {
    return progress;
  }

  /** Why the log has stopped, if it has. */
  public @Nullable DbException failure() {
    return failure;
  }

  @Override
  public boolean append(Commit commit) {
    if (idle && commit.isEmpty() && failure == null) {
      return false;
    }
    if (!enqueue(commit, commit.isAttended())) {
      commit.fail(closed());
    }
    return true;
  }

  @Override
  public boolean isBehind() {
    return !idle && System.nanoTime() - queuedNanos > MOST_LAG_NANOS / 2;
  }

  @Override
  public void attend() {
    // A virtual thread would block its carrier, and with it the callers that could share the sync.
    boolean able = StackRoom.allowsFiles((int) progress.syncs() & 1) && !VirtualThreads.isCurrent();
    List<Object> group;
    lock.lock();
    try {
      if (writing || queue.isEmpty()) {
        return;
      } else if (!able) {
        filled.signal();
        return;
      }
      group = beginWriting();
    } finally {
      lock.unlock();
    }
    writeGroup(group);
  }

  /**
   * Completes once all the commits so far are on disk. Later ones go to {@code next}, if it is
   * given, which the log then owns.
   */
  public CompletableFuture<Progress> barrier(@Nullable Segment next) {
    Barrier barrier = new Barrier(next, new CompletableFuture<>());
    if (!enqueue(barrier, false)) {
      refuse(barrier, closed());
    }
    return barrier.passed();
  }

  public static DbException closed() {
    return SqlState.DATABASE_CLOSED.error("The database is closed");
  }

  private boolean enqueue(Object item, boolean attended) {
    lock.lock();
    try {
      while (!queue.isEmpty()
          && failure == null
          && System.nanoTime() - queuedNanos > MOST_LAG_NANOS) {
        filled.signal();
        drained.awaitUninterruptibly();
      }
      if (closing) {
        return false;
      }
      if (queue.isEmpty()) {
        queuedNanos = System.nanoTime();
        idle = false;
      }
      if (!attended && !writing) {
        filled.signal();
      }
      return queue.add(item);
    } finally {
      lock.unlock();
    }
  }

  /** Makes this thread the writer of all that is queued. It holds the lock. */
  private List<Object> beginWriting() {
    assert lock.isHeldByCurrentThread() && !writing;
    List<Object> taken = queue;
    queue = new ArrayList<>();
    writing = true;
    drained.signalAll();
    return taken;
  }

  private void writeGroup(List<Object> group) {
    try {
      handle(group);
    } finally {
      lock.lock();
      try {
        writing = false;
        idle = queue.isEmpty() && !closing;
        if (!idle) {
          filled.signal();
        }
      } finally {
        lock.unlock();
      }
    }
  }

  /** The logger's next group: nothing if a check is due, and null once the log has closed. */
  private @Nullable List<Object> take() {
    lock.lock();
    try {
      boolean checkIsDue = false;
      while (writing || (queue.isEmpty() && !closing && !checkIsDue)) {
        checkIsDue = !awaitWork();
      }
      return closing && queue.isEmpty() ? null : beginWriting();
    } finally {
      lock.unlock();
    }
  }

  /** Returns false if nothing woke the logger in time. */
  @SuppressWarnings("WaitNotInLoop") // The caller loops.
  private boolean awaitWork() {
    try {
      return filled.await(Claim.CHECK_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      return false; // Only closing stops the logger.
    }
  }

  private void run() {
    for (List<Object> group = take(); group != null; group = take()) {
      writeGroup(group);
    }
  }

  private void handle(List<Object> group) {
    int done = 0;
    if (failure == null) {
      try {
        segment.checkBeforeWriting();
        for (; done < group.size(); done++) {
          if (group.get(done) instanceof Barrier barrier) {
            pass(barrier);
          } else {
            write((Commit) group.get(done));
          }
        }
        sync();
      } catch (IOException | RuntimeException | Error e) {
        stop(e);
      }
    }
    DbException stopped = failure;
    if (stopped != null) {
      Iterables.concat(unsynced, group.subList(done, group.size()))
          .forEach(item -> refuse(item, stopped));
      unsynced.clear();
    }
  }

  private void write(Commit commit) throws IOException {
    if (!commit.isEmpty()) {
      LogRecord record = LogRecord.of(commit);
      long start = segment.frames().position();
      writer.write(record, segment.frames());
      writtenBytes += segment.frames().position() - start;
      lastCommandBytes = record.hasCommands() ? writtenBytes : lastCommandBytes;
      records++;
    } else if (unsynced.isEmpty()) {
      commit.release();
      return;
    }
    unsynced.add(commit);
  }

  private void sync() throws IOException {
    if (unsynced.isEmpty()) {
      return;
    }
    segment.sync();
    segment.check();
    publish();
    unsynced.forEach(Commit::release);
    unsynced.clear();
    segment.seal();
    onGrowth.accept(progress);
  }

  private void pass(Barrier barrier) throws IOException {
    sync();
    if (barrier.next() != null) {
      try (Segment full = segment) {
        segment = barrier.next();
        full.frames().append(Frame.NEXT);
        full.finish();
      }
      publish();
    }
    barrier.passed().complete(progress);
  }

  private void publish() {
    progress =
        new Progress(
            segment.number(), writtenBytes, lastCommandBytes, records, progress.syncs() + 1);
  }

  private void stop(Throwable cause) {
    DbException stopped =
        new DbException(
            SqlState.IO_FAILED.code(),
            "The log could not be written ("
                + cause
                + "), so the database refuses all calls; remove the cause, close every connection and open it again",
            cause);
    lock.lock();
    try {
      failure = stopped;
      drained.signalAll();
    } finally {
      lock.unlock();
    }
    onFailure.accept(stopped);
  }

  private static void refuse(Object item, DbException reason) {
    if (item instanceof Barrier barrier) {
      Segment unused = barrier.next();
      try (unused) {
        barrier.passed().completeExceptionally(reason);
      } catch (IOException e) {
        reason.addSuppressed(e);
      }
    } else {
      ((Commit) item).abandon(reason);
    }
  }

  /** Answers what is queued, then stops the logger. */
  @Override
  public void close() throws IOException {
    lock.lock();
    try {
      closing = true;
      filled.signal();
    } finally {
      lock.unlock();
    }
    Uninterruptibles.joinUninterruptibly(logger);
    try (Segment last = segment) {
      if (failure == null && records > 0) {
        last.check();
        last.finish();
      }
    }
  }
}
