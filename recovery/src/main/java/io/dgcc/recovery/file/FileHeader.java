package io.dgcc.recovery.file;

import io.dgcc.recovery.disk.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;

/** The first bytes of every file: magic (8), version (4), database (8), number (8), CRC (4). */
public record FileHeader(FileKind kind, long databaseId, long number, int version) {
  public static final int BYTES = 32;
  private static final int VERSION = 2;
  private static final int VERSION_OFFSET = 8;
  private static final int CHECKSUM_OFFSET = 28;

  /** The header of a file that this release writes. */
  FileHeader(FileKind kind, long databaseId, long number) {
    this(kind, databaseId, number, VERSION);
  }

  byte[] encode() {
    ByteBuffer bytes =
        ByteBuffer.allocate(BYTES)
            .putLong(kind.magic())
            .putInt(version)
            .putLong(databaseId)
            .putLong(number);
    return bytes.putInt(Frame.checksum(bytes.array(), 0, CHECKSUM_OFFSET)).array();
  }

  /** What ties the file's frames to the file. */
  int salt() {
    return ByteBuffer.wrap(encode()).getInt(CHECKSUM_OFFSET);
  }

  static FileHeader read(DiskFile file, Path path, FileKind kind, long number) throws IOException {
    Place start = new Place(path, 0);
    if (file.size() < BYTES) {
      throw start.damaged("the file is shorter than its header");
    }
    ByteBuffer bytes = ByteBuffer.allocate(BYTES);
    file.read(0, bytes.array(), 0, BYTES);
    if (bytes.getLong() != kind.magic()) {
      throw start.damaged("it does not start as a dgcc file of this name does");
    }
    int version = bytes.getInt();
    if (version > VERSION) {
      throw new Place(path, VERSION_OFFSET).tooNew("format", version, VERSION);
    }
    FileHeader header = new FileHeader(kind, bytes.getLong(), bytes.getLong(), version);
    if (!Arrays.equals(header.encode(), bytes.array())) {
      throw start.damaged("the header fails its checksum");
    }
    if (header.number != number) {
      throw start.damaged("it was written as " + kind.fileName(header.number));
    }
    return header;
  }
}
