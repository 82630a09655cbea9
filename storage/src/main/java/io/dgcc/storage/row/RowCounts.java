package io.dgcc.storage.row;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** How many rows a table had at each stamp that a snapshot may ask for. One thread changes it. */
public final class RowCounts {
  /** The rows that all the commits have added, up to one that began at a stamp. */
  private static final class Count {
    final long began;
    final long rows;
    @Nullable Count earlier;

    Count(long began, long rows, @Nullable Count earlier) {
      this.began = began;
      this.rows = rows;
      this.earlier = earlier;
    }
  }

  private final LongAdder loaded = new LongAdder();
  private volatile Count latest = new Count(-1, 0, null);
  private long pending;
  private boolean changing;
  private boolean unpruned;

  /** Counts rows of a table that no snapshot can see yet. Any thread may. */
  public void loaded(long rows) {
    loaded.add(rows);
  }

  /** Notes rows of the open commit. Returns whether {@link #seal} has just become due. */
  public boolean add(long rows) {
    pending += rows;
    boolean first = !changing;
    changing = true;
    return first;
  }

  /** Ends the commit that began at a stamp. Returns whether {@link #prune} has just become due. */
  public boolean seal(long began) {
    latest = new Count(began, latest.rows + pending, latest);
    pending = 0;
    changing = false;
    boolean first = !unpruned;
    unpruned = true;
    return first;
  }

  /** The rows that a snapshot sees. */
  public long at(long stamp) {
    return loaded.sum() + seenAt(latest, stamp).rows;
  }

  private static Count seenAt(Count from, long stamp) {
    Count count = from;
    while (count.began >= stamp && count.earlier != null) {
      count = count.earlier;
    }
    return count;
  }

  /**
   * Keeps only what is seen from the horizon on, or at these stamps before it, in ascending order.
   * Returns whether there will be more to prune under a later horizon.
   */
  public boolean prune(long horizon, long[] stamps) {
    Count kept = seenAt(latest, horizon);
    for (int i = stamps.length - 1; i >= 0; i--) {
      Count needed = seenAt(kept, stamps[i]);
      if (needed != kept) {
        kept.earlier = needed;
        kept = needed;
      }
    }
    kept.earlier = null;
    unpruned = latest.began >= horizon;
    return unpruned;
  }
}
