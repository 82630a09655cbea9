package io.dgcc.recovery.checkpoint;

import com.google.common.base.Verify;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.file.FrameReader;
import io.dgcc.recovery.file.Place;
import io.dgcc.recovery.record.LogRecord;
import io.dgcc.recovery.record.RecordReader;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a checkpoint: first its records, which make the schema, and then its rows. */
public final class CheckpointReader {
  private static final long BYTES_PER_THREAD = 1 << 20;

  private final FrameReader frames;
  private final AtomicLong rowCount = new AtomicLong();
  private Frame next;
  private long lastCallNumber;

  /** Where rows go. */
  public interface RowSink {
    /** What takes some rows of this table and width on one thread. The array is only lent. */
    Consumer<@Nullable Object[]> open(QualifiedName table, int width, int worker);
  }

  public CheckpointReader(FrameReader frames) throws IOException {
    this.frames = frames;
    this.next = readFrame(frames);
  }

  public void readRecords(BiConsumer<LogRecord, Place> sink) throws IOException {
    while (RecordReader.isFragment(next)) {
      LogRecord record = RecordReader.read(next, frames);
      if (record == null) {
        throw broken(frames);
      }
      sink.accept(record, next.place());
      next = readFrame(frames);
    }
  }

  /** Reads the rest of the file, on at most this many threads. */
  public void readRows(int workers, RowSink sink) throws IOException {
    long useful =
        Math.min(Runtime.getRuntime().availableProcessors(), 1 + frames.size() / BYTES_PER_THREAD);
    Crew.run(
        (int) Math.min(workers, useful),
        "dgcc-loader",
        (worker, failed) -> {
          for (Frame frame = takeRows();
              frame != null && !failed.getAsBoolean();
              frame = takeRows()) {
            load(frame, worker, sink);
          }
        });
    if (next.kind() != Frame.END || !frames.isAtEnd()) {
      throw next.place().damaged("the checkpoint should end with this frame");
    }
    next.decode(
        in -> {
          Verify.verify(in.readNumber() == rowCount.get(), "the count of rows is not %s", rowCount);
          lastCallNumber = in.readNumber();
        });
  }

  private synchronized @Nullable Frame takeRows() throws IOException {
    Frame taken = next;
    if (taken.kind() != Frame.ROWS) {
      return null;
    }
    next = readFrame(frames);
    return taken;
  }

  private void load(Frame frame, int worker, RowSink sink) {
    frame.decode(
        in -> {
          QualifiedName table = new QualifiedName(in.readText(), in.readText());
          @Nullable Object[] row = new Object[in.readInt()];
          Consumer<@Nullable Object[]> target = sink.open(table, row.length, worker);
          long count = 0;
          for (; in.position() < frame.payload().length; count++) {
            for (int column = 0; column < row.length; column++) {
              row[column] = in.readValue();
            }
            target.accept(row);
          }
          rowCount.addAndGet(count);
        });
  }

  public long rowCount() {
    return rowCount.get();
  }

  public long lastCallNumber() {
    return lastCallNumber;
  }

  private static Frame readFrame(FrameReader frames) throws IOException {
    Frame frame = frames.next();
    if (frame == null) {
      throw broken(frames);
    }
    return frame;
  }

  private static DbException broken(FrameReader frames) {
    return frames.place().damaged("the checkpoint is cut short, or a frame fails its checksum");
  }
}
