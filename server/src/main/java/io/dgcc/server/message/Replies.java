package io.dgcc.server.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.util.Arrays;

/** Messages on their way to a client, as bytes. One thread writes at a time. */
public final class Replies {
  private static final int FIRST_BYTES = 256;
  private static final int KEPT_BYTES = 128 << 10;

  private byte[] bytes = new byte[FIRST_BYTES];
  private int size;

  /** Where the message that is being written starts, or -1. */
  private int open = -1;

  public int size() {
    return size;
  }

  @CanIgnoreReturnValue
  public Replies begin(char type) {
    open = size;
    return int8(type).int32(0);
  }

  public void end() {
    put(open + 1, size - open - 1);
    open = -1;
  }

  /** Writes a message that has no fields. */
  public void empty(char type) {
    begin(type).end();
  }

  /** Drops the message that a failure has left half written, if there is one. */
  public void dropUnfinished() {
    if (open >= 0) {
      size = open;
      open = -1;
    }
  }

  /** Leaves room for the length of a value, which {@link #endValue} fills in. */
  public int beginValue() {
    return int32(0).size;
  }

  public void endValue(int start) {
    put(start - Integer.BYTES, size - start);
  }

  private void put(int at, int value) {
    bytes[at] = (byte) (value >> 24);
    bytes[at + 1] = (byte) (value >> 16);
    bytes[at + 2] = (byte) (value >> 8);
    bytes[at + 3] = (byte) value;
  }

  private int grow(int more) {
    if (more > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, more), size + size / 2));
    }
    size += more;
    return size - more;
  }

  @CanIgnoreReturnValue
  public Replies int8(int value) {
    int at = grow(1);
    bytes[at] = (byte) value;
    return this;
  }

  @CanIgnoreReturnValue
  public Replies int16(int value) {
    return int8(value >> 8).int8(value);
  }

  @CanIgnoreReturnValue
  public Replies int32(int value) {
    put(grow(Integer.BYTES), value);
    return this;
  }

  @CanIgnoreReturnValue
  public Replies int64(long value) {
    return int32((int) (value >> 32)).int32((int) value);
  }

  @CanIgnoreReturnValue
  public Replies bytes(byte[] more) {
    return bytes(more, 0, more.length);
  }

  @CanIgnoreReturnValue
  public Replies bytes(byte[] more, int from, int to) {
    int at = grow(to - from);
    System.arraycopy(more, from, bytes, at, to - from);
    return this;
  }

  @CanIgnoreReturnValue
  public Replies text(String text) {
    return bytes(text.getBytes(UTF_8));
  }

  /** A string that a zero ends. A zero within it would let a user's text pass for other fields. */
  @CanIgnoreReturnValue
  public Replies string(String text) {
    return text(text.replace('\0', '\uFFFD')).int8(0);
  }

  public void append(Replies other, int from, int to) {
    bytes(other.bytes, from, to);
  }

  public void clear() {
    size = 0;
    if (bytes.length > KEPT_BYTES) {
      bytes = new byte[FIRST_BYTES];
    }
  }

  /** Hands over all that has been written. */
  public ByteBuf take(ByteBufAllocator allocator) {
    ByteBuf taken = allocator.ioBuffer(size).writeBytes(bytes, 0, size);
    clear();
    return taken;
  }

  /** Begins an error or a notice. More fields may follow, and then {@link #endReport}. */
  @CanIgnoreReturnValue
  public Replies beginReport(char type, String severity, String sqlState, String message) {
    return begin(type)
        .field('S', severity)
        .field('V', severity)
        .field('C', sqlState)
        .field('M', message);
  }

  @CanIgnoreReturnValue
  public Replies field(char code, String value) {
    return int8(code).string(value);
  }

  public void endReport() {
    int8(0).end();
  }

  /** Writes the error after which the connection closes. */
  public void fatal(String sqlState, String message) {
    dropUnfinished();
    beginReport('E', "FATAL", sqlState, message).endReport();
  }
}
