package io.dgcc.recovery;

import io.dgcc.engine.call.DeepStack;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.log.Segment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one engine's data in a directory. Any thread but the engine's own may call the methods. An
 * interrupt does not disturb them, and they report failure as {@link DbException}.
 */
public final class Durability implements Persistence {
  public static final long DEFAULT_CHECKPOINT_BYTES = 64 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(Durability.class);

  private final Disk disk;
  private final Directory directory;
  private final Checkpointer checkpointer;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Durability(Disk disk, Directory directory, Checkpointer checkpointer) {
    this.disk = disk;
    this.directory = directory;
    this.checkpointer = checkpointer;
  }

  /**
   * Fills a new engine from a directory, which is created on first use, and logs its commits there
   * from then on. After a failure the engine must be thrown away.
   *
   * @param checkpointBytes the size of log that starts a checkpoint, unless half the size of the
   *     last checkpoint is more
   */
  public static Durability open(
      Disk disk, Path path, long checkpointBytes, Engine engine, Language language) {
    try {
      Directory directory = Directory.open(disk, path);
      try {
        if (directory.isEmpty()) {
          Segment.create(directory, 1).close();
        }
        Recovery recovery =
            DeepStack.call("recovery", () -> Recovery.run(directory, engine, language));
        Checkpointer checkpointer =
            new Checkpointer(directory, engine, language, recovery, checkpointBytes);
        engine.journalTo(checkpointer.log());
        checkpointer.upgradeFiles();
        return new Durability(disk, directory, checkpointer);
      } catch (IOException | RuntimeException | Error e) {
        try (directory) {
          throw e;
        }
      }
    } catch (IOException e) {
      throw IoFailure.of("open the database in " + path, e);
    }
  }

  @Override
  public void checkpoint() {
    checkpointer.checkpoint();
  }

  @Override
  public void backup(Path target) {
    checkpointer.backup(disk, target);
  }

  @Override
  public Status status() {
    return checkpointer.status();
  }

  /**
   * Takes a checkpoint if one is worth it, and lets go of the directory. Call it once no more calls
   * are coming, and before closing the engine. It does not fail: every answered call is on disk.
   */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      try (directory) {
        checkpointer.close();
      } catch (IOException e) {
        LOG.warn("The database in {} was not closed cleanly; it will recover", directory.path(), e);
      }
    }
  }
}
