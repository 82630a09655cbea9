package io.dgcc.recovery.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file system. No method reacts to an interrupt. A new, renamed or deleted name is durable only
 * after {@link #syncDirectory}.
 */
public interface Disk {
  /** The machine's own file system. */
  static Disk local() {
    return new LocalDisk();
  }

  /** Makes a directory and its missing parents, durably. One that exists is left alone. */
  void createDirectories(Path directory) throws IOException;

  /** The names in a directory. */
  List<String> list(Path directory) throws IOException;

  /**
   * Locks a file against this and other processes, until the result is closed or the process ends.
   * An exclusive lock creates the file.
   *
   * @return null if somebody else holds the lock
   */
  @Nullable Closeable lock(Path file, boolean exclusive) throws IOException;

  DiskFile read(Path file) throws IOException;

  /** Opens a file for reading and writing, and creates it if it is not there. */
  DiskFile write(Path file) throws IOException;

  /** Renames atomically, replacing any file of the new name. */
  void rename(Path from, Path to) throws IOException;

  /** Deletes a file, if it is there. */
  void delete(Path file) throws IOException;

  void syncDirectory(Path directory) throws IOException;
}
