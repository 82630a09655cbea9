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
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.apache.ratis.server.storage.RaftStorageDirectory;
import org.apache.ratis.thirdparty.com.google.protobuf.CodedInputStream;
import org.apache.ratis.thirdparty.com.google.protobuf.InvalidProtocolBufferException;
import org.apache.ratis.util.FileUtils;

/** What a crash can leave in Ratis's files, and Ratis does not start from. */
final class Wreckage {
  private static final String OPEN_SEGMENT = "log_inprogress_";
  private static final int SEGMENT_HEADER_BYTES = 8;
  private static final int SECTOR_BYTES = 512;

  private Wreckage() {}

  /** Mends the segment that was being written, before Ratis opens it. */
  static void mendLog(RaftStorageDirectory layout, long checkpointIndex) throws IOException {
    try (DirectoryStream<Path> open =
        Files.newDirectoryStream(layout.getCurrentDir().toPath(), OPEN_SEGMENT + "*")) {
      for (Path segment : open) {
        mend(segment, checkpointIndex);
      }
    }
  }

  /** Ratis moves the old checkpoint aside, then the new one in, and only then drops any log. */
  static void restoreCheckpoint(RaftStorageDirectory layout) throws IOException {
    Path root = layout.getRoot().toPath();
    Path directory = layout.getStateMachineDir().toPath();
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

  /** Damage that no crash explains is left for Ratis to refuse. */
  private static void mend(Path segment, long checkpointIndex) throws IOException {
    byte[] bytes = Files.readAllBytes(segment);
    long index = Long.parseLong(segment.getFileName().toString().substring(OPEN_SEGMENT.length()));
    int start = SEGMENT_HEADER_BYTES;
    int end = endOfEntry(bytes, start);
    for (; end > start && isIntact(bytes, start, end); index++) {
      start = end;
      end = endOfEntry(bytes, start);
    }
    if (index <= checkpointIndex && isBlank(bytes, start, bytes.length)) {
      // A received checkpoint has overtaken it, so the next entry would not follow its last.
      Files.delete(segment);
    } else if (index > checkpointIndex && hasBlankSector(bytes, start, end)) {
      // The file is filled with zeros beforehand. This entry was never synced, nor promised.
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
      if (isBlank(bytes, at, next)) {
        return true;
      }
      at = next;
    }
    return false;
  }

  private static boolean isBlank(byte[] bytes, int from, int to) {
    return IntStream.range(from, to).allMatch(at -> bytes[at] == 0);
  }
}
