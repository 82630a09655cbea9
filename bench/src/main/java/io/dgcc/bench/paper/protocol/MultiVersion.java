package io.dgcc.bench.paper.protocol;

import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;

/**
 * Multi-version timestamp ordering. The newest version is in place, and a chain of the cells that
 * it replaced serves older readers, so a row's reader never fails. A write fails if a later
 * transaction has read or written the granule. Indexes have one version: their searchers pin the
 * key granule, and fail if they come too late. A transaction waits only for earlier ones, so none
 * deadlock.
 *
 * <p>A granule is four words: a latch with the pins and a mark for an uncommitted write; the latest
 * reader's timestamp; the latest writer's; and the chain. Chains are dropped between epochs.
 */
final class MultiVersion extends ControlledRows {
  private static final int WORDS = 4;
  private static final int READ_AT = 1;
  private static final int WRITTEN_AT = 2;
  private static final int CHAIN = 3;
  private static final long LATCHED = 1L << 62;
  private static final long UNCOMMITTED = 1L << 61;

  // An image is the place of a cell, the cell, the replacing timestamp and the rest of the chain.
  private static final int IMAGE_CELL = 1;
  private static final int IMAGE_TIME = 2;
  private static final int IMAGE_NEXT = 3;

  static final class Shared implements Protocol.Arena {
    private final AtomicLongArray words = new AtomicLongArray(GRANULES * WORDS);
    private final AtomicLong clock = new AtomicLong();
    private final MultiVersion[] members = new MultiVersion[Protocol.MOST_THREADS];

    @Override
    public ControlledRows join(int worker, Usage usage) {
      members[worker] = new MultiVersion(worker, usage, this);
      return members[worker];
    }
  }

  private final Shared shared;
  private final AtomicLongArray words;
  private final long pin;

  /** The granules that are pinned or written, each with the bit to clear. */
  private final Granules claimed = new Granules();

  private volatile long[] images = new long[1 << 12];
  private int imageWords;

  /** The words of images in past epochs, and one; a link below this leads nowhere. */
  private long firstLink = 1;

  private long now;
  private int lastWritten;

  private MultiVersion(int worker, Usage usage, Shared shared) {
    super(worker, usage);
    this.shared = shared;
    words = shared.words;
    pin = 1L << worker;
  }

  @Override
  void begin(int[] intents) {
    super.begin(intents);
    now = shared.clock.incrementAndGet();
    lastWritten = -1;
  }

  @Override
  long readRow(int granule, boolean forUpdate, Table table, int slot, int column) {
    if (forUpdate || granule == lastWritten) {
      writeKeys(granule);
      return table.rows().cell(slot, column);
    }
    int at = granule * WORDS;
    long state = latchForReading(at);
    long cell = table.rows().cell(slot, column);
    if (words.getPlain(at + WRITTEN_AT) > now) {
      cell = olderCell(words.getPlain(at + CHAIN), place(table, slot, column), cell);
    }
    words.setRelease(at, state);
    return cell;
  }

  private long olderCell(long chain, long place, long newest) {
    long cell = newest;
    for (long link = chain; ; ) {
      MultiVersion owner = shared.members[(int) link & 0xFF];
      long image = (link >>> 8) - owner.firstLink;
      long[] theirs = owner.images;
      if (image < 0 || theirs[(int) image + IMAGE_TIME] <= now) {
        return cell;
      }
      if (theirs[(int) image] == place) {
        cell = theirs[(int) image + IMAGE_CELL];
      }
      link = theirs[(int) image + IMAGE_NEXT];
    }
  }

  @Override
  void claimRow(int granule, Table table, int slot, int column) {
    int at = granule * WORDS;
    long state = granule == lastWritten ? latch(at) : latchForWriting(granule);
    if (imageWords == images.length) {
      images = Arrays.copyOf(images, imageWords * 2);
    }
    long[] mine = images;
    mine[imageWords] = place(table, slot, column);
    mine[imageWords + IMAGE_CELL] = table.rows().cell(slot, column);
    mine[imageWords + IMAGE_TIME] = now;
    mine[imageWords + IMAGE_NEXT] = words.getPlain(at + CHAIN);
    words.setPlain(at + CHAIN, (firstLink + imageWords) << 8 | worker);
    imageWords += WORDS;
    words.setRelease(at, state);
  }

  private long place(Table table, int slot, int column) {
    return (long) (use(table).firstSite + column) << 32 | slot;
  }

  @Override
  void readKeys(int granule, boolean forUpdate) {
    if (forUpdate) {
      writeKeys(granule);
      return;
    }
    int at = granule * WORDS;
    long state = latchForReading(at);
    if (words.getPlain(at + WRITTEN_AT) > now) {
      words.setRelease(at, state);
      throw new Abort();
    }
    if ((state & pin) == 0) {
      claimed.add(granule, pin);
    }
    words.setRelease(at, state | pin);
  }

  @Override
  void writeKeys(int granule) {
    if (granule != lastWritten) {
      words.setRelease(granule * WORDS, latchForWriting(granule));
    }
  }

  /** Waits for an earlier writer to end, and notes the read. */
  private long latchForReading(int at) {
    for (int round = 0; ; round = pause(round)) {
      long state = latch(at);
      if ((state & UNCOMMITTED) == 0 || words.getPlain(at + WRITTEN_AT) >= now) {
        words.setPlain(at + READ_AT, Math.max(now, words.getPlain(at + READ_AT)));
        return state;
      }
      words.setRelease(at, state);
    }
  }

  /** Waits for earlier writers and searchers to end, and makes this transaction the writer. */
  private long latchForWriting(int granule) {
    int at = granule * WORDS;
    for (int round = 0; ; round = pause(round)) {
      long state = latch(at);
      long writtenAt = words.getPlain(at + WRITTEN_AT);
      boolean late = writtenAt > now || words.getPlain(at + READ_AT) > now;
      if (writtenAt == now || (!late && (state & ~pin) == 0)) {
        if (writtenAt != now) {
          words.setPlain(at + WRITTEN_AT, now);
          claimed.add(granule, UNCOMMITTED);
        }
        lastWritten = granule;
        return state | UNCOMMITTED;
      }
      words.setRelease(at, state);
      if (late) {
        throw new Abort();
      }
    }
  }

  /** Returns the granule's state, which is stored again to release the latch. */
  private long latch(int at) {
    for (int round = 0; ; round = pause(round)) {
      long state = words.get(at);
      if ((state & LATCHED) == 0 && words.compareAndSet(at, state, state | LATCHED)) {
        return state;
      }
    }
  }

  @Override
  long certify(boolean committing, LongSupplier clock) {
    return now;
  }

  /** An undone write stays in the chain, as a version equal to the one before it. */
  @Override
  void release(boolean committed) {
    for (int i = 0; i < claimed.size; i++) {
      int at = claimed.granules[i] * WORDS;
      words.setRelease(at, latch(at) & ~claimed.numbers[i]);
    }
    claimed.size = 0;
  }

  @Override
  void endEpoch() {
    super.endEpoch();
    firstLink += imageWords;
    imageWords = 0;
  }
}
