package io.dgcc.storage.version;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The images of recent commits, in one space of addresses that only grows. It is cut into chunks.
 * One that a reader may have is never reused, so the reader may go on reading it.
 *
 * <p>A record is its length, the row's id, and the {@link Image}. A zero word is padding.
 */
final class ImageLog {
  static final int CHUNK_WORDS = 1 << 11;
  static final int LENGTH = 0;
  static final int ROW_ID = 1;
  static final int IMAGE = 2;
  private static final int LEAST_RING = 64;
  private static final int MOST_SPARE = 12;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Chunk(long number, long[] words) {}

  private volatile AtomicReferenceArray<@Nullable Chunk> ring =
      new AtomicReferenceArray<>(LEAST_RING);

  /** Dropped chunks, which are still in the cache. */
  private final ArrayDeque<long[]> spare = new ArrayDeque<>();

  private long oldest = 1;
  private long next = 1;

  /** The chunk that holds an address, or null if it has been dropped. */
  long @Nullable [] chunkAt(long address) {
    AtomicReferenceArray<@Nullable Chunk> known = ring;
    Chunk chunk = known.get((int) (address / CHUNK_WORDS) & (known.length() - 1));
    return chunk != null && chunk.number == address / CHUNK_WORDS ? chunk.words : null;
  }

  static int placeOf(long address) {
    return (int) address & (CHUNK_WORDS - 1);
  }

  /** A chunk of zeros, to {@link #add}. */
  long[] blank() {
    long[] words;
    synchronized (this) {
      words = spare.poll();
    }
    if (words == null) {
      return new long[CHUNK_WORDS];
    }
    Arrays.fill(words, 0);
    return words;
  }

  /** Adds a chunk, and returns its first address. */
  synchronized long add(long[] words) {
    if (next - oldest == ring.length()) {
      resize(2 * ring.length());
    }
    ring.set((int) next & (ring.length() - 1), new Chunk(next, words));
    return next++ * CHUNK_WORDS;
  }

  /** The first address that no chunk has. Nothing may be adding one. */
  long end() {
    return next * CHUNK_WORDS;
  }

  /**
   * Drops the chunks that lie wholly before an address.
   *
   * @param unread whether no reader has a stamp before it
   */
  synchronized void dropBefore(long address, boolean unread) {
    for (; oldest < address / CHUNK_WORDS; oldest++) {
      Chunk dropped = ring.getAndSet((int) oldest & (ring.length() - 1), null);
      if (unread && dropped != null && spare.size() < MOST_SPARE) {
        spare.push(dropped.words);
      }
    }
    if (ring.length() > 16 * LEAST_RING && next - oldest < LEAST_RING) {
      resize(LEAST_RING);
    }
  }

  private void resize(int length) {
    AtomicReferenceArray<@Nullable Chunk> resized = new AtomicReferenceArray<>(length);
    for (long number = oldest; number < next; number++) {
      resized.set((int) number & (length - 1), ring.get((int) number & (ring.length() - 1)));
    }
    ring = resized;
  }

  synchronized long sizeBytes() {
    return (next - oldest) * CHUNK_WORDS * Long.BYTES;
  }
}
