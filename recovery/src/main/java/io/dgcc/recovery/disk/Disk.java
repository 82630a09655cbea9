package io.dgcc.recovery.disk;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file system. No method reacts to an interrupt. A new, renamed or deleted name is durable only
 * after {@link #syncDirectory}.
 */
public interface Disk {
  /** The files that a claim may leave in its directory. */
  String LOCK = "lock.dgcc";

  String OWNER = "owner.dgcc";

  /** The machine's own file system. */
  static Disk local() {
    return new LocalDisk();
  }

  /** Makes a directory and its missing parents, durably. One that exists is left alone. */
  void createDirectories(Path directory) throws IOException;

  /** The names in a directory. */
  List<String> list(Path directory) throws IOException;

  /**
   * Takes a directory against this and other processes. A claim that is not exclusive is for
   * reading, and changes nothing.
   *
   * @return null if somebody else has it
   */
  @Nullable Claim claim(Path directory, boolean exclusive) throws IOException;

  DiskFile read(Path file) throws IOException;

  /** Opens a file for reading and writing, and creates it if it is not there. */
  DiskFile write(Path file) throws IOException;

  /** Renames atomically, replacing any file of the new name. */
  void rename(Path from, Path to) throws IOException;

  /** Deletes a file, if it is there. */
  void delete(Path file) throws IOException;

  void syncDirectory(Path directory) throws IOException;
}
