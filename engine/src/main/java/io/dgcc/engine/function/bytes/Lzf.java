package io.dgcc.engine.function.bytes;

import com.google.common.primitives.Ints;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/**
 * The LZF format. A byte under 32 is one less than the number of literal bytes after it. Any other
 * starts a copy of earlier output: three bits of its length, where 7 asks for a further byte, and
 * thirteen of its distance.
 */
final class Lzf {
  private static final int MOST_LITERALS = 32;
  private static final int MOST_DISTANCE = 1 << 13;
  private static final int SHORTEST_COPY = 3;
  private static final int LONG_COPY = 7;
  private static final int LONGEST_COPY = 264;
  private static final int HASH_BITS = 14;

  /** The first and the last two bytes are always literal, as H2's are. */
  private static final int MARGIN = 2;

  private Lzf() {}

  static byte[] compress(byte[] data) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int[] lastSeen = new int[1 << HASH_BITS];
    int written = 0;
    int at = 0;
    while (at + SHORTEST_COPY + MARGIN <= data.length) {
      int hash = hash(data, at);
      int earlier = lastSeen[hash];
      lastSeen[hash] = at;
      int most = Math.min(LONGEST_COPY, data.length - MARGIN - at);
      int differs =
          earlier == 0 || at - earlier > MOST_DISTANCE
              ? 0
              : Arrays.mismatch(data, earlier, earlier + most, data, at, at + most);
      int length = differs < 0 ? most : differs;
      if (length < SHORTEST_COPY) {
        at++;
      } else {
        writeLiterals(data, written, at, out);
        writeCopy(length - 2, at - earlier - 1, out);
        at += length;
        written = at;
        lastSeen[hash(data, at - 2)] = at - 2;
        lastSeen[hash(data, at - 1)] = at - 1;
      }
    }
    writeLiterals(data, written, data.length, out);
    return out.toByteArray();
  }

  private static int hash(byte[] data, int at) {
    return (Ints.fromBytes((byte) 0, data[at], data[at + 1], data[at + 2]) * 0x9E3779B1)
        >>> (Integer.SIZE - HASH_BITS);
  }

  private static void writeLiterals(byte[] data, int from, int to, ByteArrayOutputStream out) {
    for (int at = from; at < to; at += MOST_LITERALS) {
      int count = Math.min(MOST_LITERALS, to - at);
      out.write(count - 1);
      out.write(data, at, count);
    }
  }

  private static void writeCopy(int length, int distance, ByteArrayOutputStream out) {
    out.write(Math.min(length, LONG_COPY) << 5 | distance >> Byte.SIZE);
    if (length >= LONG_COPY) {
      out.write(length - LONG_COPY);
    }
    out.write(distance);
  }

  /** Up to so many bytes; it throws {@link IndexOutOfBoundsException} for damaged data. */
  static byte[] expand(byte[] packed, int most) {
    byte[] data = new byte[(int) Math.min(most, (long) packed.length * LONGEST_COPY)];
    int length = 0;
    int at = 0;
    while (at < packed.length) {
      int control = packed[at++] & 0xFF;
      if (control < MOST_LITERALS) {
        System.arraycopy(packed, at, data, length, control + 1);
        at += control + 1;
        length += control + 1;
      } else {
        int end =
            length + 2 + (control >> 5) + (control >> 5 == LONG_COPY ? packed[at++] & 0xFF : 0);
        int distance = 1 + ((control & 0x1F) << Byte.SIZE | (packed[at++] & 0xFF));
        for (; length < end; length++) {
          data[length] = data[length - distance];
        }
      }
    }
    return Arrays.copyOf(data, length);
  }
}
