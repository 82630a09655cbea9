package io.dgcc.storage.table;

import io.dgcc.storage.index.HashIndex;
import io.dgcc.storage.row.RowStore;

/**
 * Brings rows into the processor's cache before they are used. A look-up waits for memory three
 * times in a row: for the hash table, the row, and a long value. Done for many rows in tight
 * passes, those waits overlap. What is read is thrown away, so it needs no conflict key. One thread
 * owns it.
 */
public final class Prefetcher {
  /** The part of a row that a statement uses: its columns from {@code first} to {@code last}. */
  public record Target(Index key, RowStore rows, int first, int last, int lastRead) {
    /** The target for column sets of {@link AccessGuard}. */
    public static Target of(Table table, long reads, long writes) {
      int last = lastOf(reads | writes, table);
      int first = Math.min(last, Long.numberOfTrailingZeros((reads | writes) >>> 1));
      return new Target(table.primary(), table.rows(), first, last, lastOf(reads, table));
    }

    private static int lastOf(long columns, Table table) {
      int last = Long.SIZE - 2 - Long.numberOfLeadingZeros(columns);
      return Math.max(0, Math.min(last, table.rows().width() - 1));
    }
  }

  private static final int CAPACITY = 64;

  private final Target[] targets = new Target[CAPACITY];
  private final HashIndex[] indexes = new HashIndex[CAPACITY];
  private final long[] hashes = new long[CAPACITY];
  private final int[] slots = new int[CAPACITY];
  private int size;
  private final boolean reusesAtOnce;

  @SuppressWarnings("unused") // Written so that the compiler keeps the reads.
  private long sink;

  /**
   * If each call commits by itself, a value that one overwrites gives its place to the next one's.
   */
  public Prefetcher(boolean reusesAtOnce) {
    this.reusesAtOnce = reusesAtOnce;
  }

  /** Takes the result of some other reading ahead, so that the compiler keeps that too. */
  public void keep(long read) {
    sink += read;
  }

  /** Asks for the row whose primary key has this hash. */
  public void add(Target target, long hash) {
    HashIndex points = target.key.points();
    if (points != null) {
      targets[size] = target;
      indexes[size] = points;
      hashes[size++] = hash;
      if (size == CAPACITY) {
        fetch();
      }
    }
  }

  public void fetch() {
    int count = size;
    size = 0;
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += indexes[i].touch(hashes[i]);
    }
    for (int i = 0; i < count; i++) {
      slots[i] = indexes[i].candidate(hashes[i]);
    }
    for (int i = 0; i < count; i++) {
      if (slots[i] >= 0) {
        sum += targets[i].rows.touchCells(slots[i], targets[i].first, targets[i].last);
      }
    }
    for (int i = 0; i < count; i++) {
      if (slots[i] >= 0) {
        sum +=
            targets[i].rows.touch(slots[i], reusesAtOnce ? targets[i].last : targets[i].lastRead);
      }
    }
    sink += sum;
  }
}
