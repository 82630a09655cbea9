package io.dgcc.cluster.replica;

import com.google.common.base.Stopwatch;
import io.dgcc.recovery.Status;
import io.dgcc.recovery.checkpoint.Image;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a node's checkpoints and backups, one at a time, and drops the log that a checkpoint
 * holds. It does so whether or not the other nodes have that log, so a node that is down fills no
 * disk.
 */
final class Compactor {
  /** About the heap that Ratis takes for an entry of the log, though that be a read's empty one. */
  private static final int ENTRY_BYTES = 256;

  private final Checkpoints checkpoints;
  private final long leastLogBytes;
  private final LongConsumer purge;
  private final Consumer<String> report;
  private final ExecutorService threads;

  private final AtomicBoolean running = new AtomicBoolean();
  private final AtomicLong logBytes = new AtomicLong();
  private final AtomicLong entries = new AtomicLong();

  /** The log's bytes, and {@link #ENTRY_BYTES} for each of its entries. */
  private final AtomicLong weight = new AtomicLong();

  private volatile long failedAtWeight;
  private volatile long count;
  private volatile long millis;
  private volatile long loadMillis;
  private volatile @Nullable String error;

  Compactor(
      Checkpoints checkpoints,
      long leastLogBytes,
      LongConsumer purge,
      Consumer<String> report,
      ExecutorService threads) {
    this.checkpoints = checkpoints;
    this.leastLogBytes = leastLogBytes;
    this.purge = purge;
    this.report = report;
    this.threads = threads;
  }

  /** Hears that an engine has started from the checkpoint. */
  void loaded(long tookMillis) {
    logBytes.set(0);
    weight.set(0);
    failedAtWeight = 0;
    loadMillis = tookMillis;
  }

  /** Hears of entries that were applied, and starts a checkpoint once the log is long. */
  void grew(Copy copy, int entryCount, long bytes) {
    entries.addAndGet(entryCount);
    logBytes.addAndGet(bytes);
    long due = failedAtWeight + Math.max(leastLogBytes, checkpoints.sizeBytes() / 2);
    if (weight.addAndGet(bytes + (long) ENTRY_BYTES * entryCount) >= due
        && running.compareAndSet(false, true)) {
      threads.execute(
          () -> {
            try {
              checkpoint(copy);
            } catch (RuntimeException | OutOfMemoryError e) {
              report.accept(
                  "a checkpoint failed, and the log still holds every call: " + e.getMessage());
            } finally {
              running.set(false);
            }
          });
    }
  }

  synchronized void checkpoint(Copy copy) {
    Stopwatch watch = Stopwatch.createStarted();
    long coveredBytes = logBytes.get();
    long coveredWeight = weight.get();
    failedAtWeight = coveredWeight;
    Copy.Capture capture = copy.capture();
    try (Image image = capture.image()) {
      Path file = checkpoints.unfinished();
      try {
        copy.mirror().save(image, capture.note(), file);
        if (checkpoints.publish(file, capture.position().entry())) {
          purge.accept(capture.position().index());
        }
      } finally {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      error = e.toString();
      throw SqlState.IO_FAILED.error("Could not write a checkpoint: " + e, e);
    }
    logBytes.updateAndGet(bytes -> Math.max(0, bytes - coveredBytes));
    weight.updateAndGet(all -> Math.max(0, all - coveredWeight));
    failedAtWeight = 0;
    count++;
    millis = watch.elapsed().toMillis();
    error = null;
  }

  synchronized void backup(Copy copy, Path target) {
    try (Image image = copy.capture().image()) {
      copy.mirror().backup(image, target);
    }
  }

  Status status(long replayedCalls) {
    return new Status(
        logBytes.get(),
        entries.get(),
        entries.get(),
        count,
        running.get(),
        checkpoints.sizeBytes(),
        millis,
        0,
        replayedCalls,
        loadMillis,
        error);
  }
}
