package io.dgcc.recovery.log;

import io.dgcc.recovery.disk.Claim;
import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.file.FileKind;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.file.FrameWriter;
import java.io.Closeable;
import java.io.IOException;

/** A segment that is open for appending. */
public final class Segment implements Closeable {
  private static final int LEAST_AHEAD_BYTES = 1 << 14;
  private static final int MOST_AHEAD_BYTES = 1 << 20;

  /** Past this size a write gains less from zeros ahead of it than the zeros cost. */
  private static final int LARGE_WRITE_BYTES = 1 << 17;

  private final Directory directory;
  private final long number;
  private final FrameWriter frames;
  private long synced;
  private long allocated;
  private long checkedNanos = System.nanoTime();

  Segment(Directory directory, long number, long end) throws IOException {
    this.directory = directory;
    this.number = number;
    this.frames = directory.append(number, end);
    this.synced = end;
    this.allocated = end;
  }

  /** Makes an empty segment, durably. */
  public static Segment create(Directory directory, long number) throws IOException {
    return new Segment(
        directory, number, directory.publish(FileKind.SEGMENT, number, frames -> {}));
  }

  long number() {
    return number;
  }

  FrameWriter frames() {
    return frames;
  }

  /** Fails unless a recovery would find all that was synced here, and nobody else writes here. */
  void check() throws IOException {
    checkedNanos = System.nanoTime();
    directory.check();
    checkEnd();
  }

  /** Fails if a write could spoil what somebody else has written. */
  void checkBeforeWriting() throws IOException {
    if (System.nanoTime() - checkedNanos < Claim.MOMENT_NANOS) {
      checkEnd();
    } else {
      check();
    }
  }

  private void checkEnd() throws IOException {
    if (!frames.isUntouched()) {
      throw new IOException(
          directory.pathOf(FileKind.SEGMENT, number) + " was changed by another program");
    }
  }

  /** Syncs the frames. A sync that need not also record a new file size costs half as much. */
  void sync() throws IOException {
    long end = frames.position();
    if (end > allocated && end - synced < LARGE_WRITE_BYTES) {
      int ahead = (int) Math.max(LEAST_AHEAD_BYTES, Math.min(MOST_AHEAD_BYTES, end));
      frames.preallocate(ahead);
      allocated = end + ahead;
    }
    frames.sync();
    synced = end;
  }

  /** Notes that all so far is on disk. Only for right after a sync. */
  void seal() throws IOException {
    frames.append(Frame.SEAL);
    frames.flush();
  }

  /** Gives back the space ahead, and syncs what is left. */
  void finish() throws IOException {
    frames.trim();
    frames.sync();
  }

  @Override
  public void close() throws IOException {
    frames.close();
  }
}
