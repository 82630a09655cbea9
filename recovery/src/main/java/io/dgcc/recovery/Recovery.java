package io.dgcc.recovery;

import com.google.common.base.Stopwatch;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.recovery.checkpoint.CheckpointReader;
import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.file.FileKind;
import io.dgcc.recovery.file.FrameReader;
import io.dgcc.recovery.log.LogReader;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.value.KeyBuffer;
import java.io.IOException;

/** What was found in a directory, once it has been put into an empty engine. */
record Recovery(
    LogReader log, long checkpointBytes, long replayedCalls, long millis, boolean upgraded) {
  /** Loads the newest checkpoint and replays the log after it, without changing a file. */
  static Recovery run(Directory directory, Engine engine, Language language) throws IOException {
    Stopwatch watch = Stopwatch.createStarted();
    long limitBytes = engine.budget().limitBytes();

    try {
      long checkpoint = directory.last(FileKind.CHECKPOINT);
      long checkpointBytes = 0;

      if (checkpoint > 0) {
        try (FrameReader frames = directory.read(FileKind.CHECKPOINT, checkpoint)) {
          checkpointBytes = frames.size();
          load(new CheckpointReader(frames), engine, language);
        }
      }
      Replayer replayer = new Replayer(engine, language);
      LogReader log = LogReader.read(directory, Math.max(1, checkpoint), replayer::add);
      replayer.flush();
      boolean upgraded = engine.catalog().semantics() != Semantics.CURRENT;
      replayer.adopt(Semantics.CURRENT);
      return new Recovery(
          log, checkpointBytes, replayer.replayed(), watch.elapsed().toMillis(), upgraded);
    } catch (OutOfMemoryError e) {
      engine.install(Catalog.empty(), 0);
      throw Replayer.heapTooSmall(e);
    } finally {
      engine.budget().limit(limitBytes);
    }
  }

  static void load(CheckpointReader reader, Engine engine, Language language) throws IOException {
    Replayer schema = new Replayer(engine, language);
    reader.readRecords(schema::add);
    schema.flush();
    engine.budget().limit(Long.MAX_VALUE);
    Catalog catalog = engine.catalog();
    reader.readRows(
        engine.writers(),
        (name, width, worker) -> {
          Table table = catalog.tables().get(name);
          if (table == null || table.rows().width() != width) {
            throw new IllegalStateException(
                "the schema has no table " + name + " of " + width + " columns");
          }
          KeyBuffer scratch = new KeyBuffer();
          return row -> table.load(row, worker, scratch);
        });
    engine.install(catalog, reader.lastCallNumber());
  }
}
