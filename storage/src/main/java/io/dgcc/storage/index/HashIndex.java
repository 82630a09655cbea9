package io.dgcc.storage.index;

import io.dgcc.storage.row.MemoryBudget;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Slots by the hash of their key, in segments with open addressing.
 *
 * <p>An entry is the hash's high half over the slot plus one. A writer takes its segment. Readers
 * take no latch: no entry moves within an array, removal leaves a tombstone, and a segment that
 * grows publishes a new array. A reader finds every key that is there for as long as it looks.
 */
public final class HashIndex {
  /** Tells the row that has a key from the rows that merely share its hash. */
  public interface Matcher {
    boolean matches(int slot, @Nullable Object[] values, int offset);
  }

  private static final VarHandle ENTRY = MethodHandles.arrayElementVarHandle(long[].class);
  private static final VarHandle SEGMENT = MethodHandles.arrayElementVarHandle(long[][].class);
  private static final int SEGMENTS = 32;
  private static final int LEAST_CAPACITY = 4;
  private static final long TAKEN = Long.MIN_VALUE;
  private static final long USED = 1L << Integer.SIZE;
  private static final long EMPTY = 0;
  private static final long TOMBSTONE = -1L << 32;

  private final long[][] segments = new long[SEGMENTS][LEAST_CAPACITY];

  /**
   * For each segment, in one word so that a writer fetches one line: whether it is taken, the
   * places that hold an entry or a tombstone, and those that hold an entry.
   */
  private final AtomicLongArray states = new AtomicLongArray(SEGMENTS);

  private final MemoryBudget budget;
  private final AtomicLong sizeBytes = new AtomicLong();

  HashIndex(MemoryBudget budget) {
    this.budget = budget;
    grow(SEGMENTS * LEAST_CAPACITY);
  }

  /** The slot of the row whose key starts at {@code values[offset]}, or -1. */
  public int find(long hash, Matcher matcher, @Nullable Object[] values, int offset) {
    long[] entries = entries(hash);
    int mask = entries.length - 1;
    for (int i = home(hash, mask); ; i = (i + 1) & mask) {
      long entry = (long) ENTRY.getAcquire(entries, i);
      if (entry == EMPTY) {
        return -1;
      }
      int slot = (int) entry - 1;
      if ((entry ^ hash) >>> 32 == 0 && slot >= 0 && matcher.matches(slot, values, offset)) {
        return slot;
      }
    }
  }

  /** The first slot that may have this hash, which is nearly always the one wanted; or -1. */
  public int candidate(long hash) {
    long[] entries = entries(hash);
    int mask = entries.length - 1;
    for (int i = home(hash, mask); ; i = (i + 1) & mask) {
      long entry = (long) ENTRY.getAcquire(entries, i);
      if (entry == EMPTY || ((entry ^ hash) >>> 32 == 0 && entry != TOMBSTONE)) {
        return (int) entry - 1;
      }
    }
  }

  /** Replaces hashes by their {@link #candidate}s. Returns how many have one; those come first. */
  public int candidates(long[] hashes, int count) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      int slot = candidate(hashes[i]);
      hashes[found] = slot;
      found += ~slot >>> 31;
    }
    return found;
  }

  /** Reads the places where searches for some hashes start. The result means nothing. */
  public long touch(long[] hashes, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      long[] entries = entries(hashes[i]);
      sum += entries[home(hashes[i], entries.length - 1)];
    }
    return sum;
  }

  /** Adds a key that is not there. */
  void add(long hash, int slot) {
    int segment = segment(hash);
    long state = take(segment);
    try {
      if ((state / USED + 1) * 4L > segments[segment].length * 3L) {
        rebuild(segment, (int) state);
        state = (int) state * (USED + 1);
      }
      state += place(segments[segment], entry(hash, slot)) ? USED + 1 : 1;
    } finally {
      states.setRelease(segment, state);
    }
  }

  void remove(long hash, int slot) {
    long state = take(segment(hash));
    try {
      erase(hash, slot);
      state--;
    } finally {
      states.setRelease(segment(hash), state);
    }
  }

  private long take(int segment) {
    for (int spins = 0; ; spins++) {
      long state = states.get(segment);
      if (state >= 0 && states.compareAndSet(segment, state, state | TAKEN)) {
        return state;
      }
      Latch.pause(spins);
    }
  }

  private void erase(long hash, int slot) {
    long[] entries = entries(hash);
    int mask = entries.length - 1;
    int i = home(hash, mask);
    for (; entries[i] != entry(hash, slot); i = (i + 1) & mask) {
      if (entries[i] == EMPTY) {
        throw new IllegalStateException("Row " + slot + " is not in its hash index");
      }
    }
    ENTRY.setRelease(entries, i, TOMBSTONE);
  }

  /** The number of keys; exact only while nothing writes. */
  public int size() {
    return IntStream.range(0, SEGMENTS).map(segment -> (int) states.get(segment)).sum();
  }

  long sizeBytes() {
    return sizeBytes.get();
  }

  private void grow(long entries) {
    sizeBytes.addAndGet(entries * Long.BYTES);
    budget.add(entries * Long.BYTES);
  }

  private void rebuild(int segment, int live) {
    // At most half full, so that a quarter of it is used up before the next rebuild.
    long[] rebuilt = new long[Math.max(LEAST_CAPACITY, Integer.highestOneBit(live) * 4)];
    for (long entry : segments[segment]) {
      if (entry != EMPTY && entry != TOMBSTONE) {
        place(rebuilt, entry);
      }
    }
    grow(rebuilt.length - segments[segment].length);

    SEGMENT.setRelease(segments, segment, rebuilt);
  }

  /** Returns whether the entry took a place that was never used. */
  private static boolean place(long[] entries, long entry) {
    int mask = entries.length - 1;
    int i = home(entry, mask);
    while (entries[i] != EMPTY && entries[i] != TOMBSTONE) {
      i = (i + 1) & mask;
    }
    boolean unused = entries[i] == EMPTY;
    ENTRY.setRelease(entries, i, entry);
    return unused;
  }

  private long[] entries(long hash) {
    return (long[]) SEGMENT.getAcquire(segments, segment(hash));
  }

  private static int segment(long hash) {
    return (int) hash & (SEGMENTS - 1);
  }

  private static int home(long hash, int mask) {
    return (int) (hash >>> 32) & mask;
  }

  private static long entry(long hash, int slot) {
    return (hash & TOMBSTONE) | (slot + 1);
  }
}
