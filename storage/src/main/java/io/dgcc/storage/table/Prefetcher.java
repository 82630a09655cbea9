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

  private static final int LANES = 8;
  private static final int LANE_CAPACITY = 64;

  /**
   * Each target has a lane. Few instructions a row are what lets a processor keep many waits going.
   */
  private final Target[] targets = new Target[LANES];

  /** A lane's items are hashes at first, then slots, and at last cells. */
  private final long[][] items = new long[LANES][LANE_CAPACITY];

  private final int[] sizes = new int[LANES];
  private int lanes;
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
  @SuppressWarnings("ReferenceEquality") // Equal targets in two lanes do no harm.
  public void add(Target target, long hash) {
    int lane = 0;
    while (lane < lanes && targets[lane] != target) {
      lane++;
    }
    if (lane == LANES || sizes[lane] == LANE_CAPACITY) {
      fetch();
      lane = 0;
    }
    if (lane == lanes) {
      targets[lanes++] = target;
    }
    items[lane][sizes[lane]++] = hash;
  }

  public void fetch() {
    long sum = 0;
    for (int lane = 0; lane < lanes; lane++) {
      HashIndex points = targets[lane].key.points();
      sum += points == null ? 0 : points.touch(items[lane], sizes[lane]);
    }
    for (int lane = 0; lane < lanes; lane++) {
      HashIndex points = targets[lane].key.points();
      sizes[lane] = points == null ? 0 : points.candidates(items[lane], sizes[lane]);
    }
    for (int lane = 0; lane < lanes; lane++) {
      Target target = targets[lane];
      sum += target.rows.touchCells(items[lane], sizes[lane], target.first, target.last);
    }
    for (int lane = 0; lane < lanes; lane++) {
      Target target = targets[lane];
      sum +=
          target.rows.touchValues(
              items[lane], sizes[lane], reusesAtOnce ? target.last : target.lastRead);
      sizes[lane] = 0;
    }
    lanes = 0;
    sink += sum;
  }
}
