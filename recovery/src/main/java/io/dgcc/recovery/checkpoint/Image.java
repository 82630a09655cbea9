package io.dgcc.recovery.checkpoint;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.journal.Boundary;
import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Origin;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.file.FrameWriter;
import io.dgcc.recovery.record.CounterName;
import io.dgcc.recovery.record.LogRecord;
import io.dgcc.recovery.record.RecordWriter;
import io.dgcc.storage.row.RowSnapshot;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.FrozenTables;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.value.ValueWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The committed state of a database at one boundary, ready to be written once while calls go on.
 */
public final class Image implements AutoCloseable {
  private static final int PAGES_PER_TASK = 16;
  private static final int PAGES_PER_THREAD = 64;
  private static final int MOST_THREADS =
      Math.max(2, Math.min(8, Runtime.getRuntime().availableProcessors() / 2));

  /** A sync of the log may queue behind this much, which is 20 ms of a disk at 100 MB a second. */
  private static final long UNSYNCED_BYTES = 2 << 20;

  private final Catalog catalog;
  private final long lastCallNumber;
  private final Map<CounterName, Sequence.Position> counters;
  private final FrozenTables snapshot;
  private long rowCount;
  private long syncedBytes;

  private record Task(Table table, int firstPage) {}

  /** Captures the state. The engine must be standing at the boundary. */
  public Image(Boundary boundary) {
    catalog = boundary.catalog();
    lastCallNumber = boundary.lastCallNumber();
    counters =
        ImmutableMap.copyOf(Maps.transformValues(CounterName.allOf(catalog), Sequence::position));
    snapshot = FrozenTables.take(catalog, boundary.uncommitted());
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Writes the frames of a checkpoint, given the statements that recreate the catalogue. */
  public void write(List<Origin.Definition> schema, FrameWriter frames) throws IOException {
    RecordWriter records = new RecordWriter();

    for (Origin.Definition statement : schema) {
      records.write(recordOf(statement), frames);
    }
    records.write(new LogRecord(List.of(), counters, 0), frames);
    writeRows(frames);
    ValueWriter end = new ValueWriter(32);
    end.writeNumber(rowCount);
    end.writeNumber(lastCallNumber);
    frames.append(Frame.END, end);
  }

  /** A statement of the schema as a record. It meets no rows, so it has no effects to digest. */
  public static LogRecord recordOf(Origin.Definition statement) {
    Entry command =
        new Entry.Command(
            statement, new Object[0], 0, CallContext.readClock(), ZoneOffset.UTC, 0, new long[0]);
    return new LogRecord(List.of(command), Map.of(), 0);
  }

  private void writeRows(FrameWriter frames) throws IOException {
    Queue<Task> tasks = new ConcurrentLinkedQueue<>();
    long pages = 0;
    for (Table table : catalog.tables().values()) {
      pages += snapshot.of(table).pageCount();
      for (int page = 0; page < snapshot.of(table).pageCount(); page += PAGES_PER_TASK) {
        tasks.add(new Task(table, page));
      }
    }
    Crew.run(
        (int) Math.min(MOST_THREADS, 1 + pages / PAGES_PER_THREAD),
        "dgcc-checkpoint",
        (member, failed) -> {
          Section section = new Section(frames);
          try {
            for (Task task = tasks.poll();
                task != null && !failed.getAsBoolean();
                task = tasks.poll()) {
              section.write(task);
            }
          } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
          }
        });
  }

  private synchronized void append(ValueWriter payload, int rows, FrameWriter frames)
      throws IOException {
    frames.append(Frame.ROWS, payload);
    rowCount += rows;
    if (frames.position() - syncedBytes >= UNSYNCED_BYTES) {
      frames.sync();
      syncedBytes = frames.position();
    }
  }

  @Override
  public void close() {
    snapshot.close();
  }

  /** The frame of rows that one thread is filling. */
  private final class Section {
    private final FrameWriter frames;
    private final ValueWriter out = new ValueWriter(1 << 12);
    private int rows;

    Section(FrameWriter frames) {
      this.frames = frames;
    }

    void write(Task task) {
      RowSnapshot pages = snapshot.of(task.table());
      long[] scratch = pages.newScratch();
      start(task.table());
      for (int page = task.firstPage();
          page < Math.min(pages.pageCount(), task.firstPage() + PAGES_PER_TASK);
          page++) {
        pages.writePage(
            page,
            scratch,
            out,
            () -> {
              rows++;
              if (out.length() >= Frame.FULL_BYTES) {
                end();
                start(task.table());
              }
            });
      }
      if (rows > 0) {
        end();
      }
    }

    private void start(Table table) {
      rows = 0;
      out.clear();
      out.writeValue(table.spec().name().schema());
      out.writeValue(table.spec().name().name());
      out.writeNumber(table.rows().width());
    }

    private void end() {
      try {
        append(out, rows, frames);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
