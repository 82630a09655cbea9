package io.dgcc.planner.statistics;

import io.dgcc.storage.table.Table;
import java.util.List;

/**
 * Guesses that are the same for any data. Logged calls are run again under plans made from them, so
 * changing one needs a new version of the semantics.
 */
record SchemaStatistics(Table table) implements TableStatistics {
  private static final double ROWS = 10_000;

  /** The rows that share one value of a column. Each further column halves them. */
  private static final double ROWS_PER_VALUE = 20;

  private static final double NULL_SHARE = 0.002;

  @Override
  public double rows() {
    return ROWS;
  }

  @Override
  public double distinct(List<Integer> columns) {
    return ROWS / (2 + Math.scalb(ROWS_PER_VALUE, 1 - columns.size()));
  }

  @Override
  public double nullShare(int column) {
    return NULL_SHARE;
  }
}
