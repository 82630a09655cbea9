package io.dgcc.cluster.replica;

import io.dgcc.recovery.disk.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32C;
import org.apache.ratis.server.storage.RaftStorageDirectory;
import org.apache.ratis.thirdparty.com.google.protobuf.CodedInputStream;
import org.apache.ratis.thirdparty.com.google.protobuf.InvalidProtocolBufferException;
import org.apache.ratis.util.FileUtils;

/** What a crash can leave in Ratis's files, and Ratis does not start from. */
final class Wreckage {
  private static final int SEGMENT_HEADER_BYTES = 8;
  private static final int SECTOR_BYTES = 512;

  private Wreckage() {}

  /** Comes before Ratis opens the log. */
  static void clear(RaftStorageDirectory layout) throws IOException {
    restoreCheckpoint(layout.getRoot().toPath(), layout.getStateMachineDir().toPath());
    try (DirectoryStream<Path> open =
        Files.newDirectoryStream(layout.getCurrentDir().toPath(), "log_inprogress_*")) {
      for (Path segment : open) {
        cutTornEntry(segment);
      }
    }
  }

  /** Ratis moves the old checkpoint aside, then the new one in, and only then drops any log. */
  private static void restoreCheckpoint(Path root, Path directory) throws IOException {
    try (DirectoryStream<Path> aside =
        Files.newDirectoryStream(root, directory.getFileName() + ".tmp*")) {
      for (Path old : aside) {
        if (Files.exists(directory)) {
          FileUtils.deleteFully(old);
        } else {
          Files.move(old, directory, StandardCopyOption.ATOMIC_MOVE);
          Disk.local().syncDirectory(root);
        }
      }
    }
  }

  /**
   * A segment is filled with zeros beforehand, so a write that was cut short leaves an entry with a
   * blank sector. It was never synced, and so never promised. Any other damage is left for Ratis to
   * refuse.
   */
  private static void cutTornEntry(Path segment) throws IOException {
    byte[] bytes = Files.readAllBytes(segment);
    int start = SEGMENT_HEADER_BYTES;
    int end = endOfEntry(bytes, start);
    while (end > start && isIntact(bytes, start, end)) {
      start = end;
      end = endOfEntry(bytes, start);
    }
    if (hasBlankSector(bytes, start, end)) {
      try (FileChannel file = FileChannel.open(segment, StandardOpenOption.WRITE)) {
        file.truncate(start).force(true);
      }
    }
  }

  /** An entry is a length, so many bytes and a checksum. Returns its start if it has no end. */
  private static int endOfEntry(byte[] bytes, int start) throws IOException {
    if (start >= bytes.length) {
      return start;
    }
    CodedInputStream in = CodedInputStream.newInstance(bytes, start, bytes.length - start);
    try {
      long length = Integer.toUnsignedLong(in.readUInt32());
      long end = start + length + in.getTotalBytesRead() + Integer.BYTES;
      return end <= bytes.length ? (int) end : start;
    } catch (InvalidProtocolBufferException noLength) {
      return start;
    }
  }

  private static boolean isIntact(byte[] bytes, int start, int end) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, start, end - Integer.BYTES - start);
    return (int) checksum.getValue() == ByteBuffer.wrap(bytes).getInt(end - Integer.BYTES);
  }

  private static boolean hasBlankSector(byte[] bytes, int start, int end) {
    for (int at = start; at < end; ) {
      int next = Math.min(bytes.length, (at / SECTOR_BYTES + 1) * SECTOR_BYTES);
      while (at < next && bytes[at] == 0) {
        at++;
      }
      if (at == next) {
        return true;
      }
      at = next;
    }
    return false;
  }
}
