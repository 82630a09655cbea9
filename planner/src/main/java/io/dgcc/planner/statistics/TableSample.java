package io.dgcc.planner.statistics;

import com.google.common.primitives.ImmutableIntArray;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a table, drawn at random when they are first needed. Writers do nothing for it: it
 * reads beside them, and finds that it is stale by looking at a few of its rows again.
 */
final class TableSample implements TableStatistics {
  private static final int ROWS = 2_048;

  /** How much of a table, or of a column, changes before its rows are drawn again. */
  static final double STALE_SHARE = 0.2;

  private final Table table;
  private volatile @Nullable Drawn drawn;

  /** The rows that were drawn from a table of some size, and what has been read of them. */
  private record Drawn(
      int tableRows,
      ImmutableIntArray slots,
      Map<Integer, ColumnSample> columns,
      Map<List<Integer>, Double> distinct) {}

  TableSample(Table table) {
    this.table = table;
  }

  @Override
  public double rows() {
    return Math.max(1, table.rowCount());
  }

  @Override
  public double distinct(List<Integer> columns) {
    Drawn known = drawn();
    return known.distinct.computeIfAbsent(columns, absent -> countDistinct(known, columns));
  }

  /** Haas and Stokes's estimate, which scales up by how many values were seen only once. */
  private double countDistinct(Drawn known, List<Integer> columns) {
    long[] hashes = new long[known.slots.length()];
    columns.forEach(column -> column(known, column).extend(hashes));
    Arrays.sort(hashes);
    double seen = 0;
    double once = 0;
    for (int i = 0; i < hashes.length; i++) {
      if (i == 0 || hashes[i] != hashes[i - 1]) {
        seen++;
        once += i + 1 == hashes.length || hashes[i] != hashes[i + 1] ? 1 : 0;
      }
    }
    double size = hashes.length;
    return size == 0
        ? 1
        : size * seen / (size - once + once * size / Math.max(size, known.tableRows));
  }

  @Override
  public double nullShare(int column) {
    return column(drawn(), column).nullShare();
  }

  @Override
  public boolean isSkewed(int column) {
    return column(drawn(), column).isSkewed();
  }

  @Override
  public double shareWithin(int column, @Nullable Object low, @Nullable Object high) {
    return column(drawn(), column).shareWithin(low, high);
  }

  @Override
  public void refresh() {
    Drawn known = drawn;
    if (known != null
        && (Math.abs(table.rowCount() - known.tableRows) > STALE_SHARE * known.tableRows
            || known.columns.values().stream().anyMatch(ColumnSample::isStale))) {
      drawn = null;
    }
  }

  private ColumnSample column(Drawn known, int column) {
    ColumnSample sample = known.columns.get(column);
    return sample != null
        ? sample
        : known.columns.computeIfAbsent(
            column, absent -> new ColumnSample(table.rows(), known.slots, column));
  }

  private Drawn drawn() {
    Drawn known = drawn;
    if (known == null) {
      int count = table.rowCount();
      known = new Drawn(count, draw(count), new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
      drawn = known;
    }
    return known;
  }

  /** Takes each row with one chance. Even steps would never meet two neighbours with one value. */
  private ImmutableIntArray draw(int count) {
    RowStore rows = table.rows();
    int firstKeyColumn = table.primary().column(0);
    SplittableRandom random = new SplittableRandom(count);
    double miss = count <= ROWS ? 0 : 1 - (double) ROWS / count;
    ImmutableIntArray.Builder slots = ImmutableIntArray.builder();
    int end = count == 0 ? 0 : rows.slotCount();
    for (long slot = gap(random, miss); slot < end; slot += 1 + gap(random, miss)) {
      if (rows.cell((int) slot, firstKeyColumn) != 0) {
        slots.add((int) slot);
      }
    }
    return slots.build();
  }

  private static long gap(SplittableRandom random, double miss) {
    return miss == 0 ? 0 : (long) (Math.log(1 - random.nextDouble()) / Math.log(miss));
  }
}
