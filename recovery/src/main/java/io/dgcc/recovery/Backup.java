package io.dgcc.recovery;

import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.log.Segment;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.nio.file.Path;

/** Makes a directory that holds one checkpoint and an empty log. */
final class Backup {
  /** Not 1, which a database without a checkpoint starts at: a backup cut short must not open. */
  static final long NUMBER = 2;

  /** Publishes checkpoint {@link #NUMBER}. */
  interface Source {
    void publishIn(Directory target) throws IOException;
  }

  private Backup() {}

  static void write(Disk disk, Path path, Source source) {
    try (Directory target = Directory.open(disk, path)) {
      if (!target.isEmpty()) {
        throw SqlState.IO_FAILED.error(
            "The directory "
                + path
                + " already holds a database; back up to an empty or a new directory");
      }
      try {
        Segment.create(target, NUMBER).close();
        source.publishIn(target);
      } catch (IOException | RuntimeException e) {
        try {
          target.keepOnly(0, 0);
        } catch (IOException second) {
          e.addSuppressed(second);
        }
        throw e;
      }
    } catch (IOException e) {
      throw IoFailure.of("back up to " + path, e);
    }
  }
}
