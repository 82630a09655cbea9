package io.dgcc.testsuite.query;

import io.dgcc.planner.statistics.StatisticsSource;
import io.dgcc.planner.statistics.TableStatistics;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Statistics that have nothing to do with the data, so that a query gets plans of every shape. */
record RandomStatistics(long seed) implements StatisticsSource {
  private static final int MOST_DIGITS = 7;

  @Override
  public TableStatistics of(Table table) {
    String name = table.spec().name().toString();
    double rows = Math.ceil(Math.pow(10, MOST_DIGITS * draw(name)));
    return new TableStatistics() {
      @Override
      public double rows() {
        return rows;
      }

      @Override
      public double distinct(List<Integer> columns) {
        return Math.pow(rows, Math.sqrt(draw(name, columns)));
      }

      @Override
      public double nullShare(int column) {
        return Math.pow(draw(name, column), 4);
      }

      @Override
      public double shareWithin(int column, @Nullable Object low, @Nullable Object high) {
        return Math.pow(rows, -draw(name, column, low == null, high == null));
      }
    };
  }

  /** The same question gets the same answer. */
  private double draw(Object... question) {
    return new SplittableRandom(seed * 1_000_003 + Arrays.hashCode(question)).nextDouble();
  }
}
