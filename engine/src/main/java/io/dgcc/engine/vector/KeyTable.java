package io.dgcc.engine.vector;

import com.google.common.primitives.Ints;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.value.ValueHash;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Numbers distinct keys from 0, in the order in which they are first added. NULL is a value like
 * any other. Once nothing is added, any number of threads may search it.
 */
public final class KeyTable extends HashSlots {
  /** The array of dense keys may have this many places for each row that has been added. */
  private static final int PLACES_PER_ROW = 128;

  private static final int MOST_PLACES = 1 << 20;

  private final KeyCoder[] coders;
  private final int width;

  /** The codes of each key in turn. */
  private long[] keys = {};

  /**
   * While the keys are single small numbers, as most ids are: by {@link #placeOf} each, its number
   * plus one. It stands in for the hash table, and is null once that has taken over.
   */
  private int @Nullable [] dense;

  private long rowsAdded;

  public KeyTable(List<DataType> types) {
    width = types.size();
    dense = width == 1 ? new int[0] : null;
    coders = new KeyCoder[width];
    for (int part = 0; part < width; part++) {
      coders[part] = new KeyCoder(types.get(part));
    }
  }

  public int size() {
    return size;
  }

  public long sizeBytes() {
    long bytes =
        Long.BYTES * ((long) entries.length + keys.length)
            + (dense == null ? 0 : (long) Integer.BYTES * dense.length);
    for (KeyCoder coder : coders) {
      bytes += coder.sizeBytes();
    }
    return bytes;
  }

  /** The number of each row's key, which is added if it is new. */
  public int[] add(Vector[] parts, int rows) {
    return numbers(parts, rows, true);
  }

  /** The number of each row's key, or -1. */
  public int[] find(Vector[] parts, int rows) {
    return numbers(parts, rows, false);
  }

  public int add(@Nullable Object[] key) {
    return number(key, true);
  }

  public int find(@Nullable Object[] key) {
    return number(key, false);
  }

  private int number(@Nullable Object[] key, boolean adds) {
    long[] codes = new long[width];
    for (int part = 0; part < width; part++) {
      codes[part] = coders[part].code(key[part], adds);
    }
    int[] places = denseFor(codes, adds);
    return places != null
        ? denseNumber(places, codes[0], adds)
        : search(codes, 0, hash(codes, 0), adds);
  }

  private int[] numbers(Vector[] parts, int rows, boolean adds) {
    long[] codes = new long[rows * width];
    for (int part = 0; part < width; part++) {
      coders[part].code(parts[part], adds, codes, part, width);
    }
    int[] numbers = new int[rows];
    int[] places = denseFor(codes, adds);
    if (places != null) {
      for (int row = 0; row < rows; row++) {
        numbers[row] = denseNumber(places, codes[row], adds);
      }
      return numbers;
    }
    long[] hashes = new long[rows];
    for (int row = 0; row < rows; row++) {
      hashes[row] = hash(codes, row * width);
    }
    // A pass with no branch fetches the entries, so that the waits for memory overlap.
    int mask = entries.length - 1;
    for (int row = 0; row < rows; row++) {
      numbers[row] = (int) entries[home(hashes[row], mask)] - 1;
    }
    for (int row = 0; row < rows; row++) {
      int guess = numbers[row];
      if (guess < 0 ? adds : !holds(guess, codes, row * width)) {
        numbers[row] = search(codes, row * width, hashes[row], adds);
      }
    }
    return numbers;
  }

  /** NULL has the first place. What is not a small number has one far out, or a negative one. */
  private static long placeOf(long code) {
    return code == 0 ? 0 : (code ^ Long.MIN_VALUE) < 0 ? -1 : (code ^ Long.MIN_VALUE) + 1;
  }

  /** The array of dense keys, if it is still in use once it has room for those that are added. */
  private int @Nullable [] denseFor(long[] codes, boolean adds) {
    if (dense == null || !adds) {
      return dense;
    }
    long bits = 0;
    for (long code : codes) {
      bits |= placeOf(code);
    }
    rowsAdded += codes.length;
    if (bits < 0 || bits >= Math.min(MOST_PLACES, PLACES_PER_ROW * (rowsAdded + 1))) {
      dense = null;
      int count = size;
      for (size = 0; size < count; ) {
        search(keys, size, hash(keys, size), true);
      }
    } else if (bits >= dense.length) {
      dense = Arrays.copyOf(dense, 2 * Integer.highestOneBit((int) bits | 1));
    }
    return dense;
  }

  private int denseNumber(int[] places, long code, boolean adds) {
    long place = placeOf(code);
    int number = place >= 0 && place < places.length ? places[(int) place] - 1 : -1;
    if (number >= 0 || !adds) {
      return number;
    }
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size + 2);
    }
    keys[size] = code;
    places[(int) place] = ++size;
    return size - 1;
  }

  private long hash(long[] codes, int from) {
    if (width == 1) {
      return ValueHash.extend(SEED, codes[from]);
    }
    long hash = SEED;
    for (int part = 0; part < width; part++) {
      hash = ValueHash.extend(hash, codes[from + part]);
    }
    return hash;
  }

  private boolean holds(int number, long[] codes, int from) {
    if (width == 1) {
      return keys[number] == codes[from];
    }
    for (int part = 0; part < width; part++) {
      if (keys[number * width + part] != codes[from + part]) {
        return false;
      }
    }
    return true;
  }

  private int search(long[] codes, int from, long hash, boolean adds) {
    int mask = entries.length - 1;
    int place = home(hash, mask);
    for (long entry = entries[place]; entry != 0; entry = entries[place]) {
      if ((entry ^ hash) >>> 32 == 0 && holds((int) entry - 1, codes, from)) {
        return (int) entry - 1;
      }
      place = (place + 1) & mask;
    }
    if (!adds) {
      return -1;
    }
    if ((size + 1L) * width > keys.length) {
      keys = Arrays.copyOf(keys, Ints.saturatedCast(2 * (size + 1L) * width));
    }
    for (int part = 0; part < width; part++) {
      keys[size * width + part] = codes[from + part];
    }
    return occupy(place, hash);
  }
}
