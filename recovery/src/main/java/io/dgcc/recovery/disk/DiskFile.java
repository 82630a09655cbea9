package io.dgcc.recovery.disk;

import java.io.Closeable;
import java.io.IOException;

/** An open file, for one thread at a time. Reads and writes are whole, or they throw. */
public interface DiskFile extends Closeable {
  long size() throws IOException;

  /** Whether this is the file's size. Cheaper than {@link #size} between syncs. */
  default boolean endsAt(long size) throws IOException {
    return size() == size;
  }

  void read(long position, byte[] target, int offset, int length) throws IOException;

  void write(long position, byte[] source, int offset, int length) throws IOException;

  void truncate(long size) throws IOException;

  /** Makes the file's bytes and size durable. */
  void sync() throws IOException;
}
