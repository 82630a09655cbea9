package io.dgcc.recovery.file;

import com.google.common.collect.ImmutableSet;
import io.dgcc.recovery.disk.Claim;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.disk.DiskFile;
import io.dgcc.storage.error.SqlState;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The claimed directory of one database. A file gets its name only once its start is on disk, and
 * nothing is changed unless the claim has just been checked.
 */
public final class Directory implements Closeable {
  private static final String UNFINISHED = ".tmp";

  /** What a claim or a tool leaves in a directory that its owner thinks of as empty. */
  private static final ImmutableSet<String> CLUTTER =
      ImmutableSet.of(Disk.LOCK, Disk.OWNER, "lost+found", ".DS_Store", ".gitkeep", "Thumbs.db");

  /** The file that makes a directory that of a cluster's node, and holds the node's name. */
  public static final String NODE = "node.dgcc";

  private final Disk disk;
  private final Path path;
  private final Claim claim;
  private @Nullable Long databaseId;

  /** What fills a new file. */
  public interface Contents {
    void writeTo(FrameWriter frames) throws IOException;
  }

  private Directory(Disk disk, Path path, @Nullable Claim claim) {
    if (claim == null) {
      throw SqlState.DATABASE_IN_USE.error(
          "The database in "
              + path
              + " is already in use; close it in the process that has it open");
    }
    this.disk = disk;
    this.path = path;
    this.claim = claim;
  }

  /** Takes a directory that holds a database, or nothing, or does not exist yet. */
  public static Directory open(Disk disk, Path path) throws IOException {
    disk.createDirectories(path);
    List<String> names = listAlone(disk, path);
    if (names.stream().noneMatch(Directory::isData)) {
      names.stream()
          .filter(name -> !isUnfinished(name) && !CLUTTER.contains(name))
          .sorted()
          .findFirst()
          .ifPresent(
              name -> {
                throw SqlState.IO_FAILED.error(
                    "The directory "
                        + path
                        + " is not a dgcc database and is not empty: it holds "
                        + name
                        + "; name an empty or a new directory");
              });
    }
    return new Directory(disk, path, disk.claim(path, true));
  }

  /** Takes the directory of a database for reading, and changes nothing in it. */
  public static Directory inspect(Disk disk, Path path) throws IOException {
    List<String> names = listAlone(disk, path);
    if (names.stream().noneMatch(Directory::isData)) {
      throw SqlState.IO_FAILED.error("The directory " + path + " holds no dgcc database");
    }
    return new Directory(disk, path, disk.claim(path, false));
  }

  private static List<String> listAlone(Disk disk, Path path) throws IOException {
    List<String> names = disk.list(path);
    if (names.contains(NODE)) {
      throw SqlState.IO_FAILED.error(
          "The directory "
              + path
              + " belongs to a node of a cluster, and does not open alone; start it with dgcc serve --node, or open a backup of the cluster");
    }
    return names;
  }

  /** Whether a name is that of a database's checkpoint or log. */
  public static boolean isData(String name) {
    return Arrays.stream(FileKind.values()).anyMatch(kind -> kind.numberOf(name) >= 0);
  }

  private static boolean isUnfinished(String name) {
    return name.endsWith(UNFINISHED)
        && isData(name.substring(0, name.length() - UNFINISHED.length()));
  }

  public Path path() {
    return path;
  }

  public Path pathOf(FileKind kind, long number) {
    return path.resolve(kind.fileName(number));
  }

  /** Fails unless the directory and the files read or written in it are still this process's. */
  public void check() throws IOException {
    claim.check();
  }

  /** Whether there is no database here yet. */
  public boolean isEmpty() throws IOException {
    return disk.list(path).stream().noneMatch(Directory::isData);
  }

  /** The highest number among the files of a kind, or 0 if there are none. */
  public long last(FileKind kind) throws IOException {
    return Math.max(0, disk.list(path).stream().mapToLong(kind::numberOf).max().orElse(0));
  }

  public FrameReader read(FileKind kind, long number) throws IOException {
    Path name = pathOf(kind, number);
    if (!disk.list(path).contains(kind.fileName(number))) {
      throw new Place(name, 0)
          .damaged(
              "the file is missing"
                  + (number == 1 ? ", and so is any checkpoint that replaces it" : ""));
    }
    claim.watch(kind.fileName(number));
    DiskFile file = disk.read(name);
    try {
      FileHeader header = FileHeader.read(file, name, kind, number);
      if (databaseId != null && databaseId != header.databaseId()) {
        throw new Place(name, 0)
            .damaged("the file belongs to another database than the files before it");
      }
      databaseId = header.databaseId();
      return new FrameReader(file, name, header);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** Writes a file under a temporary name, syncs it and names it. Returns its size. */
  public long publish(FileKind kind, long number, Contents contents) throws IOException {
    Path unfinished = path.resolve(kind.fileName(number) + UNFINISHED);
    long size;
    check();
    try {
      try (FrameWriter frames = new FrameWriter(disk.write(unfinished), header(kind, number), 0)) {
        contents.writeTo(frames);
        frames.trim();
        frames.sync();
        size = frames.position();
      }
      check();
      claim.forget(kind.fileName(number));
      disk.rename(unfinished, pathOf(kind, number));
      claim.watch(kind.fileName(number));
    } catch (IOException | RuntimeException | Error e) {
      try {
        check();
        disk.delete(unfinished);
      } catch (IOException second) {
        e.addSuppressed(second);
      }
      throw e;
    }
    disk.syncDirectory(path);
    return size;
  }

  /** Opens a segment, to add frames from {@code position} on. */
  public FrameWriter append(long segment, long position) throws IOException {
    check();
    return new FrameWriter(
        disk.write(pathOf(FileKind.SEGMENT, segment)), header(FileKind.SEGMENT, segment), position);
  }

  /**
   * Makes a segment end durably at {@code end}. The bytes from {@code sealed} on are written again:
   * after a failed sync they may be in the system's cache alone, and marked there as clean.
   */
  public void settle(long segment, long sealed, long end) throws IOException {
    check();
    try (DiskFile file = disk.write(pathOf(FileKind.SEGMENT, segment))) {
      byte[] bytes = new byte[(int) Math.min(Frame.FULL_BYTES, end - sealed)];
      for (long at = sealed; at < end; at += bytes.length) {
        int count = (int) Math.min(bytes.length, end - at);
        file.read(at, bytes, 0, count);
        file.write(at, bytes, 0, count);
      }
      file.truncate(end);
      file.sync();
    }
  }

  /** Makes the names that are here now durable. */
  public void sync() throws IOException {
    disk.syncDirectory(path);
  }

  /** Deletes unfinished files, and those numbered outside this range. */
  public void keepOnly(long first, long last) throws IOException {
    for (String name : disk.list(path)) {
      long number = Math.max(FileKind.SEGMENT.numberOf(name), FileKind.CHECKPOINT.numberOf(name));
      if (number < 0 ? isUnfinished(name) : (number < first || number > last)) {
        check();
        claim.forget(name);
        disk.delete(path.resolve(name));
      }
    }
  }

  private FileHeader header(FileKind kind, long number) {
    if (databaseId == null) {
      databaseId = ThreadLocalRandom.current().nextLong();
    }
    return new FileHeader(kind, databaseId, number);
  }

  @Override
  public void close() throws IOException {
    claim.close();
  }
}
