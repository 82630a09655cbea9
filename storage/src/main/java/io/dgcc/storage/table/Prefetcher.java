package io.dgcc.storage.table;

import io.dgcc.storage.index.HashIndex;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.type.TypeKind;
import java.util.stream.IntStream;

/**
 * Brings rows into the processor's cache before they are used. A look-up waits for memory three
 * times in a row: for the hash table, the row, and a long value. Done for many rows in tight
 * passes, those waits overlap. What is read is thrown away, so it needs no conflict key. One thread
 * owns it.
 */
public final class Prefetcher {
  /** The part of a row that a statement uses. */
  public static final class Target {
    private static final int MOST_VALUES = 4;

    private final Index key;
    private final RowStore rows;
    private final long reads;
    private final long writes;

    /** A column between the ends of the row, which a write copies whole. */
    private final int middle;

    /** The columns that are read and may have long values. */
    private final int[] longColumns;

    /** The target for column sets of {@link AccessGuard}. */
    public Target(Table table, long reads, long writes) {
      this.key = table.primary();
      this.rows = table.rows();
      this.reads = reads;
      this.writes = writes;
      int[] used = columns(reads | writes).toArray();
      middle = writes != 0 || used.length == 0 ? rows.width() / 2 : used[used.length / 2];
      boolean wholeRow = (writes & AccessGuard.EXISTENCE) != 0;
      longColumns = spread(columns(wholeRow ? 0 : reads).filter(this::mayBeLong).toArray());
    }

    /** A row's values were stored together, so a few from end to end bring most of the others. */
    private static int[] spread(int[] columns) {
      return columns.length <= MOST_VALUES
          ? columns
          : IntStream.range(0, MOST_VALUES)
              .map(i -> columns[i * (columns.length - 1) / (MOST_VALUES - 1)])
              .toArray();
    }

    /** Whether the rows have outgrown a processor's own cache. */
    public boolean isLarge() {
      return rows.isLarge();
    }

    private IntStream columns(long set) {
      return IntStream.range(0, rows.width())
          .filter(column -> (set & AccessGuard.columnSet(column)) != 0);
    }

    private boolean mayBeLong(int column) {
      TypeKind kind = rows.type(column).kind();
      return kind.isText() || kind.isBinary();
    }

    @SuppressWarnings("ReferenceEquality") // An index is equal only to itself.
    private boolean sharesLaneWith(Target other) {
      return key == other.key && reads == other.reads && writes == other.writes;
    }
  }

  private static final int LANES = 8;
  private static final int LANE_CAPACITY = 64;

  /**
   * Each target has a lane. Few instructions a row are what lets a processor keep many waits going.
   */
  private final Target[] targets = new Target[LANES];

  /** A lane's items are hashes at first, and then slots. */
  private final long[][] items = new long[LANES][LANE_CAPACITY];

  private final int[] sizes = new int[LANES];
  private final long[] references = new long[LANE_CAPACITY];
  private int lanes;

  @SuppressWarnings("unused") // Written so that the compiler keeps the reads.
  private long sink;

  /** Takes the result of some other reading ahead, so that the compiler keeps that too. */
  public void keep(long read) {
    sink += read;
  }

  /** Asks for the row whose primary key has this hash. */
  public void add(Target target, long hash) {
    int lane = 0;
    while (lane < lanes && !target.sharesLaneWith(targets[lane])) {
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
      sum += target.rows.touchCells(items[lane], sizes[lane], target.middle);
    }
    for (int lane = 0; lane < lanes; lane++) {
      Target target = targets[lane];
      for (int column : target.longColumns) {
        sum += target.rows.touchValues(items[lane], sizes[lane], column, references);
      }
      sizes[lane] = 0;
    }
    lanes = 0;
    sink += sum;
  }
}
