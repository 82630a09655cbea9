package io.dgcc.recovery.disk;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The operating system's files. An interrupt closes a {@code FileChannel} for every thread, so none
 * is used: {@link AsynchronousFileChannel} syncs and locks on the calling thread and ignores it.
 */
final class LocalDisk implements Disk {
  private static final long FREED_AT_ONCE = 8 << 20;
  static final boolean WINDOWS = File.separatorChar == '\\';

  @Override
  public void createDirectories(Path directory) throws IOException {
    Path absolute = directory.toAbsolutePath();
    Path parent = absolute.getParent();
    if (parent != null && !Files.isDirectory(absolute)) {
      createDirectories(parent);
      Files.createDirectories(absolute);
      syncDirectory(parent);
    }
  }

  @Override
  public List<String> list(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.map(entry -> entry.getFileName().toString()).toList();
    }
  }

  @Override
  public @Nullable Claim claim(Path directory, boolean exclusive) throws IOException {
    return LocalClaim.take(directory, exclusive);
  }

  @Override
  public DiskFile read(Path file) throws IOException {
    return new LocalFile(new RandomAccessFile(file.toFile(), "r"), null);
  }

  @Override
  public DiskFile write(Path file) throws IOException {
    AsynchronousFileChannel channel =
        AsynchronousFileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.CREATE);
    try {
      return new LocalFile(new RandomAccessFile(file.toFile(), "rw"), channel);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
  }

  /**
   * Frees a large file's blocks a few at a time, since the log's syncs wait while they are freed.
   */
  @Override
  public void delete(Path file) throws IOException {
    if (!mayShrink(file)) {
      Files.deleteIfExists(file);
      return;
    }
    try (RandomAccessFile nameless = new RandomAccessFile(file.toFile(), "rw")) {
      Files.delete(file);
      syncDirectory(requireNonNull(file.toAbsolutePath().getParent()));
      for (long size = nameless.length(); size > FREED_AT_ONCE; ) {
        size -= FREED_AT_ONCE;
        nameless.setLength(size);
        nameless.getFD().sync();
      }
    }
  }

  /** Whether a file is large, and no other name leads to its contents. */
  private static boolean mayShrink(Path file) throws IOException {
    return file.getFileSystem().supportedFileAttributeViews().contains("unix")
        && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        && Files.isWritable(file)
        && Files.size(file) > FREED_AT_ONCE
        && Files.getAttribute(file, "unix:nlink").equals(1);
  }

  @Override
  public void syncDirectory(Path directory) throws IOException {
    // Windows cannot open a directory.
    if (!WINDOWS) {
      try (AsynchronousFileChannel channel =
          AsynchronousFileChannel.open(directory, StandardOpenOption.READ)) {
        channel.force(true);
      }
    }
  }

  private record LocalFile(RandomAccessFile file, @Nullable AsynchronousFileChannel channel)
      implements DiskFile {
    @Override
    public long size() throws IOException {
      return file.length();
    }

    /** Once a file's attributes are read, Linux records a new time with its next sync. */
    @Override
    public boolean endsAt(long size) throws IOException {
      file.seek(size - 1);
      return file.read(new byte[2]) == 1;
    }

    @Override
    public void read(long position, byte[] target, int offset, int length) throws IOException {
      file.seek(position);
      file.readFully(target, offset, length);
    }

    @Override
    public void write(long position, byte[] source, int offset, int length) throws IOException {
      file.seek(position);
      file.write(source, offset, length);
    }

    @Override
    public void truncate(long size) throws IOException {
      file.setLength(size);
    }

    @Override
    public void sync() throws IOException {
      requireNonNull(channel).force(false);
    }

    @Override
    public void close() throws IOException {
      try (channel) {
        file.close();
      }
    }
  }
}
