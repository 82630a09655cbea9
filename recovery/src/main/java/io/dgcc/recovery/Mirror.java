package io.dgcc.recovery;

import io.dgcc.engine.call.DeepStack;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.recovery.checkpoint.CheckpointReader;
import io.dgcc.recovery.checkpoint.Image;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.file.FileKind;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.file.FrameReader;
import io.dgcc.recovery.file.FrameSource;
import io.dgcc.recovery.file.LoneCheckpoint;
import io.dgcc.recovery.record.LogRecord;
import io.dgcc.recovery.record.RecordReader;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.value.ValueWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Fills an engine from records and checkpoints that something else keeps, and makes checkpoints for
 * it.
 */
public final class Mirror {
  private final Engine engine;
  private final Language language;
  private final Replayer replayer;
  private final Rehearsal rehearsal;

  public Mirror(Engine engine, Language language) {
    this.engine = engine;
    this.language = language;
    this.replayer = new Replayer(engine, language);
    this.rehearsal = new Rehearsal(engine.settings(), language);
  }

  /** Fills the empty engine from a file that {@link #save} wrote, and returns the file's note. */
  public Frame load(Path file) throws IOException {
    try (FrameReader frames = LoneCheckpoint.read(file)) {
      Frame note = frames.next();
      if (note == null || note.kind() != Frame.NOTE) {
        throw frames.place().damaged("the checkpoint does not start with a note");
      }
      Recovery.load(new CheckpointReader(frames), engine, language);
      return note;
    } catch (OutOfMemoryError e) {
      engine.install(Catalog.empty(), 0);
      throw Replayer.heapTooSmall(e);
    } finally {
      engine.budget().limit(engine.settings().maxMemoryBytes());
    }
  }

  /** Takes the record that starts with a frame. It has run once {@link #flush} has. */
  public void add(Frame first, FrameSource rest) throws IOException {
    LogRecord record = RecordReader.read(first, rest);
    if (record == null) {
      throw first.place().damaged("a record is cut short");
    }
    replayer.add(record, first.place());
  }

  /** Runs the records that wait, and throws if they change other data than they first did. */
  public void flush() {
    replayer.flush();
  }

  public long replayedCalls() {
    return replayer.replayed();
  }

  public void save(Image image, ValueWriter note, Path file) throws IOException {
    List<Origin.Definition> schema = schemaOf(image);
    LoneCheckpoint.write(
        file,
        frames -> {
          frames.append(Frame.NOTE, note);
          image.write(schema, frames);
        });
  }

  /** Writes a directory that opens as an embedded database. */
  public void backup(Image image, Path directory) {
    Backup.write(
        Disk.local(),
        directory,
        target -> {
          List<Origin.Definition> schema = schemaOf(image);
          target.publish(FileKind.CHECKPOINT, Backup.NUMBER, frames -> image.write(schema, frames));
        });
  }

  private synchronized List<Origin.Definition> schemaOf(Image image) throws IOException {
    return DeepStack.call("checkpoint", () -> rehearsal.scriptOf(image.catalog()));
  }
}
