package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import com.google.common.math.LongMath;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.type.DataType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one worker has added to hot rows and not yet written to them.
 *
 * <p>A graph numbers its <em>sums</em>: runs of additions to one row between which nothing else
 * uses the columns. Each worker keeps its own share of a sum, and {@link #fold} writes them all. A
 * share also has the total of the increases and that of the decreases, undone ones included. If the
 * row's value stays in range with either total, then no order of the additions could have
 * overflowed.
 */
public final class HotSums {
  /**
   * The numbers in a piece's list: a table's conflict id, a row's hash, a column set, and a sum.
   */
  public static final int LISTED = 4;

  /** Half of a long's range, so that no total overflows unseen and every result fits in a cell. */
  private static final long MOST = Long.MAX_VALUE / 2;

  private static final int NET = 0;
  private static final int UP = 1;
  private static final int DOWN = 2;
  private static final int TOTALS = 3;

  /** An addition that its piece may still undo: its undo mark, sum, column and amount. */
  private static final int REMEMBERED = 4;

  private static final class Share {
    final int slot;
    final long[] totals;

    Share(int slot, int width) {
      this.slot = slot;
      this.totals = new long[width * TOTALS];
    }
  }

  private final @Nullable Share[] shares;
  private final long[] listed;
  private int from;
  private int to;
  private long[] recent = new long[4 * REMEMBERED];
  private int recentSize;

  public HotSums(int count, long[] listed) {
    this.shares = new Share[count];
    this.listed = listed;
  }

  /** Turns to a piece, whose sums are in this part of the list. */
  public void enter(int listedFrom, int listedTo) {
    from = listedFrom;
    to = listedTo;
    recentSize = 0;
  }

  /** The sum that takes the piece's additions to some columns of a row, or -1. */
  int of(Table table, int slot, long columns) {
    if (from == to) {
      return -1;
    }
    long hash = table.primary().hash(slot, table.primary().width());
    for (int at = from; at < to; at += LISTED) {
      if (listed[at + 1] == hash
          && listed[at] == table.conflictId()
          && (listed[at + 2] & columns) != 0) {
        return (int) listed[at + 3];
      }
    }
    return -1;
  }

  /** Returns false if the amount is too large, or if two rows have one hash. */
  boolean add(int sum, Table table, int slot, int column, long amount, int mark) {
    Share share = shares[sum];
    if (share == null) {
      share = new Share(slot, table.rows().width());
      shares[sum] = share;
    }
    int side = column * TOTALS + (amount < 0 ? DOWN : UP);
    if (share.slot != slot || amount < -MOST || Math.abs(amount) > MOST - share.totals[side]) {
      return false;
    }
    if (recentSize == recent.length) {
      recent = Arrays.copyOf(recent, 2 * recentSize);
    }
    share.totals[side] += Math.abs(amount);
    share.totals[column * TOTALS + NET] += amount;
    recent[recentSize++] = mark;
    recent[recentSize++] = sum;
    recent[recentSize++] = column;
    recent[recentSize++] = amount;
    return true;
  }

  /** Takes back the piece's additions from an undo mark on. */
  void undo(int mark) {
    while (recentSize > 0 && recent[recentSize - REMEMBERED] >= mark) {
      recentSize -= REMEMBERED;
      Share share = requireNonNull(shares[(int) recent[recentSize + 1]]);
      share.totals[(int) recent[recentSize + 2] * TOTALS + NET] -= recent[recentSize + 3];
    }
  }

  /**
   * Writes a sum whose additions have all been made. Returns false if their order could have
   * mattered, so that they must be made again one at a time.
   */
  public static boolean fold(List<HotSums> workers, int sum, Table table, RowWriter rows) {
    Share whole = null;
    for (HotSums worker : workers) {
      Share share = worker.shares[sum];
      if (whole == null) {
        whole = share;
      } else if (share != null && !merge(share, whole)) {
        return false;
      }
    }
    for (int column = 0; whole != null && column < table.rows().width(); column++) {
      if (!write(whole, column, table, rows)) {
        return false;
      }
    }
    return true;
  }

  private static boolean merge(Share share, Share whole) {
    boolean fits = share.slot == whole.slot;
    for (int at = 0; at < whole.totals.length; at++) {
      whole.totals[at] += share.totals[at];
      fits &= Math.abs(whole.totals[at]) <= MOST;
    }
    return fits;
  }

  private static boolean write(Share whole, int column, Table table, RowWriter rows) {
    long up = whole.totals[column * TOTALS + UP];
    long down = whole.totals[column * TOTALS + DOWN];
    long net = whole.totals[column * TOTALS + NET];
    if (up == 0 && down == 0) {
      return true;
    }
    long value = RowStore.numberOf(table.rows().cell(whole.slot, column));
    long most = mostOf(table.rows().type(column));
    if (value > most - up || value < down - most) {
      return false;
    }
    if (net != 0) {
      rows.writeNumber(table, whole.slot, column, RowStore.cellOf(value + net));
    }
    return true;
  }

  private static long mostOf(DataType type) {
    return Math.min(
        MOST,
        type.kind().isInteger()
            ? Long.MAX_VALUE >> (Long.SIZE - type.precision())
            : LongMath.pow(10, Math.min(type.precision(), 18)) - 1);
  }
}
