package io.dgcc.engine.transaction;

import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.value.KeyBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One use of an index: a key, a range of keys, or all of it.
 *
 * @param high the end of a range, which is not in it; null for the one key {@code low}
 * @param reads a column set of {@link AccessGuard}, as is {@code writes}
 */
record Claim(Index index, Key low, @Nullable Key high, long reads, long writes) {
  /** The claim of DDL on one index of its table. */
  static Claim all(Index index) {
    return new Claim(index, Key.LOWEST, Key.HIGHEST, AccessGuard.WHOLE_ROW, AccessGuard.WHOLE_ROW);
  }

  /**
   * Whether this is the claim on {@link #all} of its index, which leaves nothing to claim there.
   */
  boolean isAll() {
    return writes == AccessGuard.WHOLE_ROW
        && high != null
        && high.bytes == null
        && low.compareTo(Key.LOWEST) == 0;
  }

  boolean clashesWith(long otherReads, long otherWrites) {
    return ((otherWrites & (reads | writes)) | (otherReads & writes)) != 0;
  }

  /** A key as an index orders it. */
  @SuppressWarnings("ArrayRecordComponent") // Keys are compared only by compareTo.
  record Key(byte @Nullable [] bytes) implements Comparable<Key> {
    static final Key LOWEST = new Key(new byte[0]);
    static final Key HIGHEST = new Key(null);

    static Key of(KeyBuffer buffer) {
      return new Key(Arrays.copyOf(buffer.bytes(), buffer.length()));
    }

    @Override
    public int compareTo(Key other) {
      if (bytes == null || other.bytes == null) {
        return Boolean.compare(bytes == null, other.bytes == null);
      }
      return Arrays.compareUnsigned(bytes, other.bytes);
    }
  }
}
