package io.dgcc.storage.row;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.value.Latin1;
import io.dgcc.storage.value.ValueReader;
import io.dgcc.storage.value.ValueWriter;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of one table's long values. A block never changes once written, and is freed only once
 * nobody can see it, so readers need no latch.
 *
 * <p>A reference has 56 bits and is never zero: 1 for "not plain Latin-1 text", 25 for the page
 * (from 1), 15 for the offset in units of 8 bytes, and 15 for the length. A value too long to share
 * a page has one of its own, and a length field of zero.
 */
final class Heap {
  private static final int FIRST_PAGE_BYTES = 1 << 12;
  private static final int PAGE_BYTES = 1 << 18;
  private static final int LONGEST_SHARED = 1 << 13;
  private static final int FIELD_BITS = 15;
  private static final int FIELD_MASK = (1 << FIELD_BITS) - 1;
  private static final long TAGGED = 1L << 55;
  private static final byte[] NO_PAGE = {};

  private final MemoryBudget budget;
  private final int workers;
  private final AtomicReferenceArray<@Nullable Pool> pools =
      new AtomicReferenceArray<>(sizeClass(LONGEST_SHARED) + 1);
  private final LongStack freePages = new LongStack();
  private volatile byte[][] pages = new byte[8][];
  private int pageCount = 1;
  private int openPage;
  private int openOffset;
  private int openLength;
  private long sizeBytes;

  Heap(MemoryBudget budget, int workers) {
    this.budget = budget;
    this.workers = workers;
  }

  /** Stores at least one character of Latin-1 text. */
  long store(int worker, String text) {
    long reference = allocate(worker, text.length());
    Latin1.copy(text, page(reference), offset(reference));
    return reference;
  }

  /** Stores the one value that the writer holds. */
  long store(int worker, ValueWriter value) {
    long reference = allocate(worker, value.length());
    System.arraycopy(value.bytes(), 0, page(reference), offset(reference), value.length());
    return reference | TAGGED;
  }

  private long allocate(int worker, int length) {
    return length > LONGEST_SHARED
        ? (long) addPage(length) << (2 * FIELD_BITS)
        : pool(sizeClass(length)).take(worker) | length;
  }

  @Nullable Object load(long reference) {
    byte[] page = page(reference);
    if ((reference & TAGGED) != 0) {
      return new ValueReader(page, offset(reference)).readValue();
    }
    return Latin1.decode(page, offset(reference), length(reference, page));
  }

  /** Points a slice at a block, or returns false if that is not plain Latin-1 text. */
  boolean show(long reference, TextSlice slice) {
    if ((reference & TAGGED) != 0) {
      return false;
    }
    byte[] page = page(reference);
    slice.set(page, offset(reference), length(reference, page));
    return true;
  }

  /**
   * Reads both ends and the middle of some blocks, which another thread may be writing. The result
   * means nothing.
   *
   * @param bytes their length if the references lack it, and else 0
   */
  long touch(long[] references, int count, int bytes) {
    byte[][] known = pages;
    long sum = 0;
    for (int i = 0; i < count; i++) {
      long reference = references[i] | bytes;
      byte[] page = pageNumber(reference) < known.length ? known[pageNumber(reference)] : null;
      int first = offset(reference);
      int last = first + Math.max(0, ((int) reference & FIELD_MASK) - 1);
      if (page != null && last < page.length) {
        sum += page[first] + page[(first + last) >>> 1] + page[last];
      }
    }
    return sum;
  }

  /** Appends the value as {@link ValueWriter#writeValue} would, without making an object of it. */
  void copy(long reference, ValueWriter out) {
    byte[] page = page(reference);
    if ((reference & TAGGED) != 0) {
      out.writeRaw(page, offset(reference), length(reference, page));
    } else {
      out.writeLatin1(page, offset(reference), length(reference, page));
    }
  }

  /**
   * Stops counting a block if it has its own page, and returns its size. It stays readable until
   * {@link #reuse}.
   */
  long abandon(long reference) {
    if ((reference & FIELD_MASK) != 0) {
      return reference & FIELD_MASK;
    }
    int bytes = page(reference).length;
    budget.add(-bytes);
    synchronized (this) {
      sizeBytes -= bytes;
    }
    return bytes;
  }

  void reuse(long reference, int worker) {
    int length = (int) reference & FIELD_MASK;
    if (length > 0) {
      pool(sizeClass(length)).give(reference & ~TAGGED & ~FIELD_MASK, worker);
      return;
    }
    synchronized (this) {
      pages[pageNumber(reference)] = NO_PAGE;
      freePages.push(pageNumber(reference));
    }
  }

  static boolean hasOwnPage(long reference) {
    return (reference & FIELD_MASK) == 0;
  }

  synchronized long sizeBytes() {
    return sizeBytes;
  }

  long freeBytes() {
    long bytes = 0;
    for (int sizeClass = 0; sizeClass < pools.length(); sizeClass++) {
      Pool pool = pools.get(sizeClass);
      bytes += pool == null ? 0 : (long) pool.freeCount() * blockBytes(sizeClass);
    }
    return bytes;
  }

  private Pool pool(int sizeClass) {
    Pool pool = pools.get(sizeClass);
    if (pool != null) {
      return pool;
    }
    int bytes = blockBytes(sizeClass);
    pools.compareAndSet(
        sizeClass,
        null,
        new Pool(
            workers, bytes, () -> carve(bytes), (blocks, count) -> touch(blocks, count, bytes)));
    return requireNonNull(pools.get(sizeClass));
  }

  private synchronized long carve(int bytes) {
    if (openOffset + bytes > openLength) {
      int length =
          Math.max(bytes, Math.min(PAGE_BYTES, Math.max(FIRST_PAGE_BYTES, openLength * 2)));
      openPage = addPage(length);
      openLength = length;
      openOffset = 0;
    }
    openOffset += bytes;
    return ((long) openPage << FIELD_BITS | (openOffset - bytes) >> 3) << FIELD_BITS;
  }

  private synchronized int addPage(int bytes) {
    budget.request(bytes);
    sizeBytes += bytes;
    int number = freePages.size() > 0 ? (int) freePages.pop() : pageCount++;
    byte[][] grown = number < pages.length ? pages : Arrays.copyOf(pages, number * 2);
    grown[number] = new byte[bytes];
    pages = grown;
    return number;
  }

  private byte[] page(long reference) {
    return pages[pageNumber(reference)];
  }

  private static int pageNumber(long reference) {
    return (int) ((reference & ~TAGGED) >>> (2 * FIELD_BITS));
  }

  private static int length(long reference, byte[] page) {
    int length = (int) reference & FIELD_MASK;
    return length == 0 ? page.length : length;
  }

  private static int offset(long reference) {
    return ((int) (reference >>> FIELD_BITS) & FIELD_MASK) << 3;
  }

  /** Steps of 8 bytes up to 256, then steps of 128. */
  private static int sizeClass(int length) {
    return length <= 256 ? (length + 7) >> 3 : 30 + ((length + 127) >> 7);
  }

  private static int blockBytes(int sizeClass) {
    return sizeClass <= 32 ? sizeClass << 3 : (sizeClass - 30) << 7;
  }
}
