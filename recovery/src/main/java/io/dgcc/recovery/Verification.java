package io.dgcc.recovery;

import io.dgcc.recovery.checkpoint.CheckpointReader;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.file.FileKind;
import io.dgcc.recovery.file.FrameReader;
import io.dgcc.recovery.log.LogReader;
import java.io.IOException;
import java.nio.file.Path;

/**
 * What a reading of all of a database's files found in them.
 *
 * @param checkpointRows the rows in the checkpoint
 * @param logRecords the whole records in the log after it
 */
public record Verification(
    long checkpointBytes, long checkpointRows, long logBytes, long logRecords) {
  /**
   * Checks every checksum and decodes every row and record of a database that is not open. It runs
   * nothing and changes no file.
   *
   * @throws DbException naming the file and offset of the first damage
   */
  public static Verification of(Disk disk, Path path) {
    try (Directory directory = Directory.inspect(disk, path)) {
      long checkpoint = directory.last(FileKind.CHECKPOINT);
      long bytes = 0;
      long rows = 0;
      if (checkpoint > 0) {
        try (FrameReader frames = directory.read(FileKind.CHECKPOINT, checkpoint)) {
          CheckpointReader reader = new CheckpointReader(frames);
          reader.readRecords((record, place) -> {});
          reader.readRows(Integer.MAX_VALUE, (table, width, worker) -> row -> {});
          bytes = frames.size();
          rows = reader.rowCount();
        }
      }
      LogReader log = LogReader.read(directory, Math.max(1, checkpoint), (record, place) -> {});
      return new Verification(bytes, rows, log.sizeBytes(), log.records());
    } catch (IOException e) {
      throw IoFailure.of("read the database in " + path, e);
    }
  }
}
