package io.dgcc.server.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.Arrays;

/**
 * Reads the fields of one message, or of one binary value. Reading past its end fails with 08P01.
 */
public final class Fields {
  private final byte[] bytes;
  private final int end;
  private int at;

  public Fields(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  public Fields(byte[] bytes, int from, int end) {
    this.bytes = bytes;
    this.at = from;
    this.end = end;
  }

  public static DbException violation(String message) {
    return SqlState.PROTOCOL_VIOLATION.error(message);
  }

  public int left() {
    return end - at;
  }

  private int take(int length) {
    if (length < 0 || length > left()) {
      throw violation("A message ends in the middle of a field");
    }
    at += length;
    return at - length;
  }

  public int int8() {
    return bytes[take(1)] & 0xFF;
  }

  public short int16() {
    int from = take(2);
    return (short) (bytes[from] << 8 | (bytes[from + 1] & 0xFF));
  }

  /** A count of the fields that follow, which has no sign. */
  public int count() {
    return int16() & 0xFFFF;
  }

  public int int32() {
    return int16() << 16 | count();
  }

  public long int64() {
    return (long) int32() << 32 | Integer.toUnsignedLong(int32());
  }

  /** The next bytes, to be read on their own. */
  @CanIgnoreReturnValue
  public Fields slice(int length) {
    return new Fields(bytes, take(length), at);
  }

  public byte[] rest() {
    return Arrays.copyOfRange(bytes, take(left()), end);
  }

  public String restAsText() {
    return text(bytes, take(left()), end);
  }

  /** A string that a zero ends. */
  public String string() {
    for (int i = at; i < end; i++) {
      if (bytes[i] == 0) {
        return text(bytes, take(i + 1 - at), i);
      }
    }
    throw violation("A string in a message has no end");
  }

  /** Decodes UTF-8, and refuses what is not. */
  public static String text(byte[] bytes, int from, int to) {
    int bits = 0;
    for (int i = from; i < to; i++) {
      bits |= bytes[i];
    }
    if (bits < 0 && !Utf8.isWellFormed(bytes, from, to - from)) {
      throw PgState.NOT_UTF8.error("A string is not valid UTF-8");
    }
    return from == to ? "" : new String(bytes, from, to - from, bits < 0 ? UTF_8 : ISO_8859_1);
  }

  /** Throws if anything is left. */
  public void end() {
    if (at != end) {
      throw violation("A message is longer than its fields");
    }
  }
}
