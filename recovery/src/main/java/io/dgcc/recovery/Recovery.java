package io.dgcc.recovery;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.primitives.Longs;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.recovery.checkpoint.CheckpointReader;
import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.file.FileKind;
import io.dgcc.recovery.file.FrameReader;
import io.dgcc.recovery.log.LogReader;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.value.KeyBuffer;
import java.io.IOException;

/** What was found in a directory, once it has been put into an empty engine. */
record Recovery(LogReader log, long checkpointBytes, long replayedCalls, long millis) {
  /** Loads the newest checkpoint and replays the log after it, without changing a file. */
  static Recovery run(Directory directory, Engine engine, Language language) throws IOException {
    Stopwatch watch = Stopwatch.createStarted();
    long limitBytes = engine.budget().limitBytes();

    try {
      long checkpoint = directory.last(FileKind.CHECKPOINT);
      long checkpointBytes = 0;
      long lastCallNumber = 0;
      if (checkpoint > 0) {
        try (FrameReader frames = directory.read(FileKind.CHECKPOINT, checkpoint)) {
          checkpointBytes = frames.size();
          lastCallNumber = load(new CheckpointReader(frames), engine, language);
        }
      }
      Replayer replayer = new Replayer(engine, language);
      LogReader log = LogReader.read(directory, Math.max(1, checkpoint), replayer::add);
      replayer.flush();
      engine.install(
          engine.catalog(),
          Longs.max(lastCallNumber, replayer.lastCallNumber(), lastNumberInRows(engine.catalog())));
      return new Recovery(log, checkpointBytes, replayer.replayed(), watch.elapsed().toMillis());
    } catch (OutOfMemoryError e) {
      engine.install(Catalog.empty(), 0);
      throw new DbException(
          SqlState.MEMORY_LIMIT.code(),
          "The database in " + directory.path() + " does not fit in the JVM's heap; raise -Xmx",
          e);
    } finally {
      engine.budget().limit(limitBytes);
    }
  }

  private static long load(CheckpointReader reader, Engine engine, Language language)
      throws IOException {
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
    return reader.lastCallNumber();
  }

  /** A plain statement is logged without its number, which lives on in the hidden keys it made. */
  private static long lastNumberInRows(Catalog catalog) {
    long last = 0;
    for (Table table : catalog.tables().values()) {
      Index key = table.primary();
      if (table.spec().primaryKey() == null && table.rowCount() > 0) {
        int slot = key.range(new Object[0], 0, 0, Index.Bound.NONE, Index.Bound.NONE, true).next();
        last = Math.max(last, (Long) requireNonNull(table.rows().get(slot, key.column(0))));
      }
    }
    return last;
  }
}
