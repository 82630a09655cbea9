package io.dgcc.storage.row;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A place to look at Latin-1 text where it lies, with no {@code String} made. One thread owns it.
 */
public final class TextSlice {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final long ONES = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private final byte[] inline = new byte[2 * Long.BYTES];
  private byte[] bytes = inline;
  private int offset;
  private int length;

  @SuppressWarnings("ReferenceEquality") // Storing the same reference would cost a barrier.
  public void set(byte[] source, int from, int count) {
    if (bytes != source) {
      bytes = source;
    }
    offset = from;
    length = count;
  }

  void setInline(long cell) {
    WORD.set(inline, 0, cell);
    set(inline, 0, (int) (cell >>> 56) - 1);
  }

  public int length() {
    return length;
  }

  public int charAt(int index) {
    return bytes[offset + index] & 0xFF;
  }

  /** Eight characters from an index on, the first in the lowest byte, and zeros past the end. */
  public long wordAt(int index) {
    int left = length - index;
    if (left >= Long.BYTES) {
      return (long) WORD.get(bytes, offset + index);
    } else if (offset + index + Long.BYTES <= bytes.length) {
      return (long) WORD.get(bytes, offset + index) & ~(-1L << (Byte.SIZE * left));
    }
    long word = 0;
    for (int i = 0; i < left; i++) {
      word |= (long) charAt(index + i) << (Byte.SIZE * i);
    }
    return word;
  }

  /**
   * The first place, from one to another, where one character may stand with another so far behind
   * it; or -1. A negative character is any.
   */
  public int findPair(int first, int second, int distance, int from, int to) {
    long firsts = ONES * (first & 0xFF);
    long seconds = ONES * (second & 0xFF);
    long firstBits = ~(first >> 31);
    long secondBits = ~(second >> 31);
    byte[] text = bytes;
    int at = offset + from;
    int end = offset + to;
    for (int wholeWords = Math.min(end, text.length - Long.BYTES - distance);
        at <= wholeWords;
        at += Long.BYTES) {
      long misfit =
          (((long) WORD.get(text, at) ^ firsts) & firstBits)
              | (((long) WORD.get(text, at + distance) ^ seconds) & secondBits);
      long fits = (misfit - ONES) & ~misfit & HIGH_BITS;
      if (fits != 0) {
        at += Long.numberOfTrailingZeros(fits) / Byte.SIZE;
        break;
      }
    }
    return at <= end ? at - offset : -1;
  }

  /** Leaves out the trailing spaces. */
  public void dropPadding() {
    int left = length;
    while (left > 0 && bytes[offset + left - 1] == ' ') {
      left--;
    }
    length = left;
  }

  /** The order that the two texts have as strings. */
  public int compareWith(TextSlice other) {
    int shared = Math.min(length, other.length);
    for (int at = 0; at < shared; at += Long.BYTES) {
      long mine = wordAt(at);
      long theirs = other.wordAt(at);
      if (mine != theirs) {
        return Long.compareUnsigned(Long.reverseBytes(mine), Long.reverseBytes(theirs));
      }
    }
    return length - other.length;
  }

  public boolean holds(byte[] text) {
    return Arrays.equals(bytes, offset, offset + length, text, 0, text.length);
  }

  public byte[] copy() {
    return Arrays.copyOfRange(bytes, offset, offset + length);
  }
}
