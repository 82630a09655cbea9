package io.dgcc.recovery.file;

import io.dgcc.recovery.disk.DiskFile;
import io.dgcc.storage.value.ValueWriter;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;

/** Appends frames to a file through a buffer. One thread at a time uses it. */
public final class FrameWriter implements FrameSink, Closeable {
  /** Small, since G1 starts to mark the whole heap when it is given an array of half a region. */
  private static final int BUFFER_BYTES = 1 << 17;

  private static final int MOST_WRITE_BYTES = 1 << 20;
  private static final ValueWriter NO_PAYLOAD = new ValueWriter(0);

  /** Linux caches a file in pieces as large as its writes, and syncs a small piece sooner. */
  private static final byte[] ZEROS = new byte[1 << 14];

  private final DiskFile file;
  private final int salt;
  private final ValueWriter buffer = new ValueWriter(1 << 12);
  private long written;

  /** The header of the last frame and its place. No earlier copy of the file has it. */
  private byte[] mark = {};

  private long markPosition;
  private long sizeBytes;

  FrameWriter(DiskFile file, FileHeader header, long position) {
    this.sizeBytes = position;
    this.file = file;
    this.salt = header.salt();
    this.written = position;
    if (position == 0) {
      buffer.writeRaw(header.encode(), 0, FileHeader.BYTES);
    }
  }

  /** Where the next frame goes. */
  public long position() {
    return written + buffer.length();
  }

  public void append(int kind) throws IOException {
    append(kind, NO_PAYLOAD);
  }

  @Override
  public void append(int kind, ValueWriter payload) throws IOException {
    int length = payload.length();
    markPosition = position();
    mark =
        Frame.header(salt, markPosition, length, kind, Frame.checksum(payload.bytes(), 0, length));
    buffer.writeRaw(mark, 0, Frame.HEADER_BYTES);
    if (buffer.length() + (long) length <= BUFFER_BYTES) {
      buffer.writeRaw(payload.bytes(), 0, length);
    } else {
      flush();
      write(payload);
    }
  }

  public void flush() throws IOException {
    write(buffer);
    buffer.clear();
  }

  private void write(ValueWriter bytes) throws IOException {
    for (int done = 0; done < bytes.length(); ) {
      int count = Math.min(MOST_WRITE_BYTES, bytes.length() - done);
      file.write(written, bytes.bytes(), done, count);
      written += count;
      sizeBytes = Math.max(sizeBytes, written);
      done += count;
    }
  }

  /** Writes zeros where the next frames will go. */
  public void preallocate(int bytes) throws IOException {
    flush();
    for (int done = 0; done < bytes; done += ZEROS.length) {
      file.write(written + done, ZEROS, 0, Math.min(ZEROS.length, bytes - done));
    }
    sizeBytes = Math.max(sizeBytes, written + bytes);
  }

  /** Cuts off whatever lies beyond the frames. */
  public void trim() throws IOException {
    flush();
    file.truncate(written);
    sizeBytes = written;
  }

  public void sync() throws IOException {
    flush();
    file.sync();
  }

  /** Whether the file ends as this writer left it. Only for when nothing is buffered. */
  public boolean isUntouched() throws IOException {
    assert buffer.length() == 0;
    if (!file.endsAt(sizeBytes)) {
      return false;
    }
    byte[] found = new byte[mark.length];
    file.read(markPosition, found, 0, found.length);
    return Arrays.equals(found, mark);
  }

  /** Closes the file without writing what is buffered. */
  @Override
  public void close() throws IOException {
    file.close();
  }
}
