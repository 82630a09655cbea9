package io.dgcc.recovery.log;

import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.file.FileHeader;
import io.dgcc.recovery.file.FileKind;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.file.FrameReader;
import io.dgcc.recovery.file.Place;
import io.dgcc.recovery.record.LogRecord;
import io.dgcc.recovery.record.RecordReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Reads the segments from a checkpoint's on.
 *
 * <p>Writes that were not synced may be lost in any order, so a good frame after a bad one proves
 * nothing. Only a seal does, or a frame in the next segment: each is written after a sync. A bad
 * frame without such proof is a torn tail, and none of its calls was answered.
 */
public final class LogReader {
  private final Directory directory;
  private final List<Extent> extents = new ArrayList<>();
  private long records;
  private boolean commands;

  /**
   * How much of a segment is good: up to {@code end}, and known to be on disk up to {@code sealed}.
   */
  private record Extent(long number, long sealed, long end, boolean continued) {}

  private LogReader(Directory directory) {
    this.directory = directory;
  }

  /** Hands each whole record to {@code sink}, and changes no file. */
  public static LogReader read(Directory directory, long first, BiConsumer<LogRecord, Place> sink)
      throws IOException {
    LogReader reader = new LogReader(directory);
    do {
      reader.extents.add(reader.readSegment(first + reader.extents.size(), sink));
    } while (reader.tail().continued());
    reader.checkNothingFollows();
    return reader;
  }

  private Extent readSegment(long number, BiConsumer<LogRecord, Place> sink) throws IOException {
    try (FrameReader frames = directory.read(FileKind.SEGMENT, number)) {
      long sealed = FileHeader.BYTES;
      long end = FileHeader.BYTES;
      for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
        if (frame.kind() == Frame.NEXT) {
          return new Extent(number, sealed, frames.place().offset(), true);
        } else if (frame.kind() == Frame.SEAL) {
          sealed = end;
        } else {
          LogRecord record = RecordReader.read(frame, frames);
          if (record == null) {
            break;
          }
          records++;
          commands |= record.hasCommands();
          sink.accept(record, frame.place());
        }
        end = frames.place().offset();
      }
      if (frames.isSealedLater()) {
        throw frames.place().damaged("a frame in the middle of the log fails its checksum");
      }
      return new Extent(number, sealed, end, false);
    }
  }

  /** A checkpoint that never got to switch segments leaves one that is empty. */
  private void checkNothingFollows() throws IOException {
    long last = directory.last(FileKind.SEGMENT);
    if (last > tail().number()) {
      try (FrameReader frames = directory.read(FileKind.SEGMENT, last)) {
        if (last > tail().number() + 1 || !frames.isAtEnd()) {
          throw new Place(directory.pathOf(FileKind.SEGMENT, tail().number()), tail().end())
              .damaged(
                  "the log breaks off here, but goes on in " + FileKind.SEGMENT.fileName(last));
        }
      }
    }
  }

  private Extent tail() {
    return extents.get(extents.size() - 1);
  }

  public long records() {
    return records;
  }

  public long sizeBytes() {
    return extents.stream().mapToLong(extent -> extent.end() - FileHeader.BYTES).sum();
  }

  boolean hasCommands() {
    return commands;
  }

  /** Makes all that was read durable, drops the rest, and opens the last segment for appending. */
  Segment resume() throws IOException {
    directory.sync();
    for (Extent extent : extents) {
      directory.settle(extent.number(), extent.sealed(), extent.end());
    }
    directory.keepOnly(extents.get(0).number(), tail().number());
    Segment segment = new Segment(directory, tail().number(), tail().end());
    try {
      if (tail().end() > tail().sealed() + Frame.HEADER_BYTES) {
        segment.seal();
      }
    } catch (IOException e) {
      segment.close();
      throw e;
    }
    return segment;
  }
}
