package io.dgcc.storage.table;

import com.google.common.primitives.Ints;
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
    private final Index key;
    private final RowStore rows;
    private final long reads;
    private final long writes;
    private final int first;
    private final int last;

    /** The columns that may have long values: those that are read, and then those only written. */
    private final int[] longColumns;

    private final int longReads;

    /** The target for column sets of {@link AccessGuard}. */
    public Target(Table table, long reads, long writes) {
      this.key = table.primary();
      this.rows = table.rows();
      this.reads = reads;
      this.writes = writes;
      int[] used = columns(reads | writes).toArray();
      first = used.length == 0 ? 0 : used[0];
      last = used.length == 0 ? 0 : used[used.length - 1];
      boolean wholeRow = (writes & AccessGuard.EXISTENCE) != 0;
      int[] read = columns(wholeRow ? 0 : reads).filter(this::mayBeLong).toArray();
      int[] written = columns(wholeRow ? 0 : writes & ~reads).filter(this::mayBeLong).toArray();
      longColumns = Ints.concat(read, written);
      longReads = read.length;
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
      sum += target.rows.touchCells(items[lane], sizes[lane], target.first, target.last);
    }
    for (int lane = 0; lane < lanes; lane++) {
      Target target = targets[lane];
      int columns = reusesAtOnce ? target.longColumns.length : target.longReads;
      for (int i = 0; i < columns; i++) {
        sum += target.rows.touchValues(items[lane], sizes[lane], target.longColumns[i], references);
      }
      sizes[lane] = 0;
    }
    lanes = 0;
    sink += sum;
  }
}
