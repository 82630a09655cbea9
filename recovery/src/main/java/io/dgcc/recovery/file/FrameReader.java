package io.dgcc.recovery.file;

import io.dgcc.recovery.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a file's frames in order, up to the first that is not whole. */
public final class FrameReader implements FrameSource, Closeable {
  private static final int WINDOW_BYTES = 1 << 16;

  private final DiskFile file;
  private final Path path;
  private final int salt;
  private final long size;
  private final ByteBuffer window = ByteBuffer.allocate(WINDOW_BYTES).limit(0);
  private long windowStart;
  private long position = FileHeader.BYTES;

  FrameReader(DiskFile file, Path path, FileHeader header) throws IOException {
    this.file = file;
    this.path = path;
    this.salt = header.salt();
    this.size = file.size();
  }

  /** The place after the last frame that was read. */
  public Place place() {
    return new Place(path, position);
  }

  public long size() {
    return size;
  }

  public boolean isAtEnd() {
    return position == size;
  }

  @Override
  public @Nullable Frame next() throws IOException {
    if (size - position < Frame.HEADER_BYTES || !isHeader(position)) {
      return null;
    }
    int at = show(position, Frame.HEADER_BYTES);
    int length = window.getInt(at);
    int kind = window.get(at + Frame.KIND_OFFSET);
    int checksum = window.getInt(at + Frame.KIND_OFFSET + 1);
    long start = position + Frame.HEADER_BYTES;
    if (length < 0 || length > size - start) {
      return null;
    }
    byte[] payload = new byte[length];
    if (length > WINDOW_BYTES) {
      file.read(start, payload, 0, length);
    } else {
      window.get(show(start, length), payload);
    }
    if (Frame.checksum(payload, 0, length) != checksum) {
      return null;
    }
    Frame frame = new Frame(place(), kind, payload);
    position = start + length;
    return frame;
  }

  /** Whether a seal lies further on, which proves that the bytes here were once whole on disk. */
  public boolean isSealedLater() throws IOException {
    for (long offset = position; offset <= size - Frame.HEADER_BYTES; offset++) {
      if (window.get(show(offset, Frame.HEADER_BYTES) + Frame.KIND_OFFSET) == Frame.SEAL
          && isHeader(offset)) {
        return true;
      }
    }
    return false;
  }

  private boolean isHeader(long offset) throws IOException {
    int at = show(offset, Frame.HEADER_BYTES);
    int kind = window.get(at + Frame.KIND_OFFSET);
    byte[] expected =
        Frame.header(
            salt, offset, window.getInt(at), kind, window.getInt(at + Frame.KIND_OFFSET + 1));
    return kind != 0
        && Arrays.equals(expected, 0, expected.length, window.array(), at, at + expected.length);
  }

  /** Brings these bytes of the file into the window, and returns where they start in it. */
  private int show(long offset, int length) throws IOException {
    if (offset < windowStart || offset + length > windowStart + window.limit()) {
      windowStart = offset;
      window.limit((int) Math.min(WINDOW_BYTES, size - offset));
      file.read(offset, window.array(), 0, window.limit());
    }
    return (int) (offset - windowStart);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
