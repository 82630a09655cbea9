package io.dgcc.engine.query.window;

import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.type.DataType;

/** The window functions that depend only on a row's place in its partition. */
final class Ranking extends WindowFunction {
  private interface Formula {
    /** The value of a row, which is in the run of peers of this number, from 1. */
    Object apply(Partition partition, int row, long run);
  }

  private final Formula formula;

  private Ranking(DataType type, Formula formula) {
    super(type);
    this.formula = formula;
  }

  static Ranking rowNumber() {
    return new Ranking(DataType.BIGINT, (partition, row, run) -> row + 1L);
  }

  static Ranking rank() {
    return new Ranking(DataType.BIGINT, (partition, row, run) -> partition.firstPeer(row) + 1L);
  }

  static Ranking denseRank() {
    return new Ranking(DataType.BIGINT, (partition, row, run) -> run);
  }

  static Ranking percentRank() {
    return new Ranking(
        DataType.DOUBLE,
        (partition, row, run) -> partition.firstPeer(row) / Math.max(partition.size() - 1.0, 1));
  }

  static Ranking cumulativeDistribution() {
    return new Ranking(
        DataType.DOUBLE,
        (partition, row, run) -> partition.peerEnd(row) / (double) partition.size());
  }

  static Ranking tile(Expr count) {
    return new Ranking(
        DataType.BIGINT,
        (partition, row, run) -> {
          long tiles = atLeast(1, count, partition.at(row), "The number of tiles");
          long size = partition.size() / tiles;
          long larger = partition.size() % tiles;
          long inLarger = larger * (size + 1);
          return 1 + (row < inLarger ? row / (size + 1) : larger + (row - inLarger) / size);
        });
  }

  @Override
  void compute(Partition partition) {
    long run = 0;
    for (int row = 0; row < partition.size(); row++) {
      run += partition.firstPeer(row) == row ? 1 : 0;
      partition.set(row, formula.apply(partition, row, run));
    }
  }
}
