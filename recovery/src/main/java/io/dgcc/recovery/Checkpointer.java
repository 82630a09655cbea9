package io.dgcc.recovery;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.math.LongMath;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.engine.call.DeepStack;
import io.dgcc.engine.journal.Boundary;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.recovery.checkpoint.Image;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.file.FileKind;
import io.dgcc.recovery.log.Log;
import io.dgcc.recovery.log.Segment;
import io.dgcc.storage.error.DbException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes checkpoints and backups, one at a time, and starts a checkpoint when the log is long. */
final class Checkpointer {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpointer.class);

  /** A log this short is replayed faster than a checkpoint is written. */
  private static final long SHORT_LOG_BYTES = 1 << 20;

  private final Directory directory;
  private final Engine engine;
  private final Rehearsal rehearsal;
  private final Recovery recovery;
  private final long leastLogBytes;
  private final Log log;
  private volatile @Nullable Thread background;

  // Written under this object's monitor.
  private boolean closed;
  private volatile long coveredBytes;
  private volatile long dueBytes;
  private volatile long sizeBytes;
  private volatile long count;
  private volatile long millis;
  private volatile long pauseMicros;
  private volatile boolean running;
  private volatile @Nullable String error;

  private record Capture(Image image, CompletableFuture<Log.Progress> durable) {}

  Checkpointer(
      Directory directory, Engine engine, Language language, Recovery recovery, long leastLogBytes)
      throws IOException {
    this.directory = directory;
    this.engine = engine;
    this.rehearsal = new Rehearsal(engine.settings(), language);
    this.recovery = recovery;
    this.leastLogBytes = leastLogBytes;
    this.sizeBytes = recovery.checkpointBytes();
    this.dueBytes = interval();
    this.log = new Log(recovery.log(), this::logGrew, this::logFailed);
  }

  Log log() {
    return log;
  }

  /** Growing with the data keeps the cost of checkpoints in proportion to that of the log. */
  private long interval() {
    return Math.max(leastLogBytes, sizeBytes / 2);
  }

  private void logFailed(DbException failure) {
    engine.refuse(failure);
    LOG.error("The database in {} has stopped", directory.path(), failure);
  }

  private void logGrew(Log.Progress progress) {
    Thread previous = background;
    if (progress.bytes() >= dueBytes && (previous == null || !previous.isAlive())) {
      Thread thread =
          new Thread(() -> checkpointIf(now -> now.bytes() >= dueBytes), "dgcc-checkpoint");
      thread.setDaemon(true);
      background = thread;
      thread.start();
    }
  }

  /** Takes a checkpoint that nobody waits for, so that its failure can only be reported. */
  private synchronized void checkpointIf(Predicate<Log.Progress> wanted) {
    try {
      if (!closed && log.failure() == null && wanted.test(log.progress())) {
        checkpoint();
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.warn("A checkpoint of {} failed; the log still holds every call", directory.path(), e);
    }
  }

  private boolean holdsOldRecords() {
    return recovery.upgraded() && count == 0;
  }

  /**
   * Replaces an older release's records, which may replay only on the JVM that has just run them.
   */
  void upgradeFiles() {
    checkpointIf(now -> holdsOldRecords());
  }

  synchronized void checkpoint() {
    checkUsable();
    if (log.progress().bytes() == coveredBytes && !holdsOldRecords()) {
      return;
    }
    Stopwatch watch = Stopwatch.createStarted();
    long number = log.progress().segment() + 1;
    long startBytes = log.progress().bytes();
    running = true;
    try {
      coveredBytes = write(directory, number, Segment.create(directory, number));
      count++;
      millis = watch.elapsed().toMillis();
      error = null;
      directory.keepOnly(number, number);
    } catch (IOException e) {
      error = e.toString();
      throw IoFailure.of("write a checkpoint in " + directory.path(), e);
    } catch (RuntimeException | OutOfMemoryError e) {
      error = e.toString();
      throw e;
    } finally {
      dueBytes = LongMath.saturatedAdd(startBytes, interval());
      running = false;
    }
  }

  synchronized void backup(Disk disk, Path path) {
    checkUsable();
    Backup.write(disk, path, target -> write(target, Backup.NUMBER, null));
  }

  /** Writes the state at the next boundary, and returns the size that the log had there. */
  private long write(Directory target, long number, @Nullable Segment next) throws IOException {
    Capture capture;
    try {
      capture = engine.pause(boundary -> capture(boundary, next));
    } catch (RuntimeException | Error e) {
      try (next) {
        throw e;
      }
    }
    try (Image image = capture.image()) {
      long logBytes = capture.durable().join().bytes();
      List<Origin.Definition> schema =
          DeepStack.call("checkpoint", () -> rehearsal.scriptOf(image.catalog()));
      long written =
          target.publish(
              FileKind.CHECKPOINT,
              number,
              frames -> {
                image.write(schema, frames);
                checkUsable();
              });
      sizeBytes = next == null ? sizeBytes : written;
      return logBytes;
    } catch (CompletionException e) {
      throw (DbException) requireNonNull(e.getCause());
    }
  }

  private Capture capture(Boundary boundary, @Nullable Segment next) {
    long start = System.nanoTime();
    Capture capture = new Capture(new Image(boundary), log.barrier(next));
    pauseMicros = (System.nanoTime() - start) / 1_000;
    return capture;
  }

  private void checkUsable() {
    DbException failure = closed ? Log.closed() : log.failure();
    if (failure != null) {
      throw failure;
    }
  }

  Status status() {
    long covered = coveredBytes;
    Log.Progress progress = log.progress();
    DbException failure = log.failure();
    return new Status(
        progress.bytes() - covered,
        progress.records(),
        progress.syncs(),
        count,
        running,
        sizeBytes,
        millis,
        pauseMicros,
        recovery.replayedCalls(),
        recovery.millis(),
        failure == null ? error : failure.getMessage());
  }

  /**
   * Takes the last checkpoint and closes the log. What is left of it then needs no SQL to replay.
   */
  void close() throws IOException {
    synchronized (this) {
      log.barrier(null).exceptionally(failure -> log.progress()).join();
      checkpointIf(
          now ->
              now.lastCommandBytes() > coveredBytes
                  || now.bytes() - coveredBytes >= Math.min(SHORT_LOG_BYTES, interval()));
      closed = true;
    }
    try {
      log.close();
    } finally {
      Thread last = background;
      if (last != null) {
        Uninterruptibles.joinUninterruptibly(last);
      }
    }
  }
}
