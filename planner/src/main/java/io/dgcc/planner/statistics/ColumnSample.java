package io.dgcc.planner.statistics;

import com.google.common.primitives.ImmutableIntArray;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.value.ValueHash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One column of the rows of a {@link TableSample}. It is immutable. */
final class ColumnSample {
  private static final int KEPT_CHARACTERS = 100;
  private static final int CHECKED_ROWS = 32;

  /** A column is skewed if a value was seen this often, and so many times more than another. */
  private static final int COMMON_COUNT = 32;

  private static final int SKEW = 8;

  private final RowStore rows;
  private final ImmutableIntArray slots;
  private final int column;
  private final long[] cells;
  private final long[] hashes;
  private final Comparator<Object> order;

  /** The values that are not null, in order. */
  private final Object[] values;

  private final int nulls;
  private final boolean skewed;

  ColumnSample(RowStore rows, ImmutableIntArray slots, int column) {
    this.rows = rows;
    this.slots = slots;
    this.column = column;
    this.cells = new long[slots.length()];
    this.hashes = new long[cells.length];
    this.order = Ordering.of(rows.type(column));
    List<Object> present = new ArrayList<>(cells.length);
    int absent = 0;
    for (int i = 0; i < cells.length; i++) {
      cells[i] = rows.cell(slots.get(i), column);
      Object value = rows.peek(slots.get(i), column);
      hashes[i] = value == null ? cells[i] : ValueHash.of(value, rows.type(column).kind());
      absent += cells[i] == 0 ? 1 : 0;
      if (value != null) {
        present.add(shortened(value));
      }
    }
    present.sort(order);
    this.values = present.toArray();
    this.nulls = absent;
    this.skewed = findSkew();
  }

  private static Object shortened(Object value) {
    return value instanceof String text && text.length() > KEPT_CHARACTERS
        ? text.substring(0, KEPT_CHARACTERS)
        : value;
  }

  /** A sample with one value may hide rare others. */
  private boolean findSkew() {
    int most = 0;
    int least = Integer.MAX_VALUE;
    for (int start = 0, end; start < values.length; start = end) {
      end = start + 1;
      while (end < values.length && order.compare(values[start], values[end]) == 0) {
        end++;
      }
      most = Math.max(most, end - start);
      least = Math.min(least, end - start);
    }
    return most >= COMMON_COUNT && (most > SKEW * least || most == values.length);
  }

  boolean isSkewed() {
    return skewed;
  }

  double nullShare() {
    return (double) nulls / Math.max(1, cells.length);
  }

  /** Half a row is added, for those that were not drawn. */
  double shareWithin(@Nullable Object low, @Nullable Object high) {
    int from = low == null ? 0 : countBefore(shortened(low), false);
    int to = high == null ? values.length : countBefore(shortened(high), true);
    return (Math.max(0, to - from) + 0.5) / (cells.length + 0.5);
  }

  private int countBefore(Object value, boolean orEqual) {
    int low = 0;
    for (int high = values.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (order.compare(values[middle], value) < (orEqual ? 1 : 0)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Adds each row's value to its hash. */
  void extend(long[] rowHashes) {
    Arrays.setAll(rowHashes, i -> ValueHash.extend(rowHashes[i], hashes[i]));
  }

  boolean isStale() {
    int step = Math.max(1, cells.length / CHECKED_ROWS);
    int changed = 0;
    for (int i = 0; i < cells.length; i += step) {
      changed += rows.cell(slots.get(i), column) == cells[i] ? 0 : step;
    }
    return changed > TableSample.STALE_SHARE * cells.length;
  }
}
