package io.dgcc.recovery.file;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.value.ValueReader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * A checksummed piece of a file. Its header is the payload's length (4 bytes), the kind (1), the
 * payload's CRC (4), and a CRC (4) of those, the file's salt and the frame's offset. So a damaged
 * length is never trusted, and a frame is valid only in the place where it was written.
 */
@SuppressWarnings("ArrayRecordComponent") // Frames are never compared.
public record Frame(Place place, int kind, byte[] payload) {
  /** A fragment of a record, with more to come. */
  public static final int PART = 1;

  /** The last fragment of a record. */
  public static final int RECORD = 2;

  /** All that is before this frame was on disk before it was written. */
  public static final int SEAL = 3;

  /** The log goes on in the next segment, which exists. */
  public static final int NEXT = 4;

  /** Some rows of one table. */
  public static final int ROWS = 5;

  /** The end of a checkpoint. */
  public static final int END = 6;

  /** In a cluster's checkpoint, what its nodes agree on besides the data. */
  public static final int NOTE = 7;

  /** In a cluster's log, changes to its table of receipts. */
  public static final int RECEIPTS = 8;

  /** The payload size at which a writer starts another frame. */
  public static final int FULL_BYTES = 1 << 18;

  public static final int HEADER_BYTES = 13;
  static final int KIND_OFFSET = 4;

  /** Reads the payload with {@code decoder}, and reports what it cannot read as damage. */
  public void decode(Consumer<ValueReader> decoder) {
    try {
      decoder.accept(new ValueReader(payload, 0));
    } catch (RuntimeException e) {
      if (e instanceof DbException known && known.is(SqlState.UNKNOWN_FILE_VERSION)) {
        throw e;
      }
      throw place.damaged("a frame's contents make no sense (" + e.getMessage() + ")", e);
    }
  }

  static byte[] header(int salt, long offset, int length, int kind, int payloadChecksum) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Integer.BYTES + Long.BYTES + HEADER_BYTES).putInt(salt).putLong(offset);
    int start = bytes.position();
    bytes.putInt(length).put((byte) kind).putInt(payloadChecksum);
    bytes.putInt(checksum(bytes.array(), 0, bytes.position()));
    return Arrays.copyOfRange(bytes.array(), start, bytes.position());
  }

  static int checksum(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }
}
