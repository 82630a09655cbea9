package io.dgcc.engine.query.sort;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.Pairs;
import io.dgcc.engine.query.batch.Reservation;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.RowBuffer;
import io.dgcc.engine.vector.RowSorter;
import io.dgcc.engine.vector.Vector;
import io.dgcc.engine.vector.VectorOrder;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of a {@link Sort} on batches. */
final class BatchSort {
  private static final int SPARE_ROWS = 256;

  private final List<DataType> types;
  private final List<SortKey> keys;
  private final int most;
  private final Frame frame;
  private final Reservation memory = new Reservation();
  private RowBuffer rows;

  /** The last of the first rows so far, if there have been more than are wanted. */
  private volatile @Nullable Object @Nullable [] worstKept;

  BatchSort(List<DataType> types, List<SortKey> keys, int most, Frame frame) {
    this.types = types;
    this.keys = keys;
    this.most = most;
    this.frame = frame;
    rows = new RowBuffer(types.size());
  }

  /**
   * The values of the rows that may be among the first. Any thread may ask: the batch comes after
   * all the rows that have been added, so it loses a tie with any of them.
   */
  Vector[] candidates(Tuple.Evaluated evaluated) {
    @Nullable Object[] worst = worstKept;
    Vector[] values = evaluated.values();
    if (worst == null) {
      return values;
    }
    long[] better = new long[evaluated.batch().size()];
    int[] tied = Picks.range(0, better.length);
    for (int i = 0; i < keys.size() && tied.length > 0; i++) {
      SortKey key = keys.get(i);
      Vector own = i == 0 ? values[key.column()] : values[key.column()].pick(tied);
      Vector bound = new ConstantVector(worst[key.column()], tied.length);
      int[] after =
          VectorOrder.select(own, bound, types.get(key.column()), key.descending() ? 0b001 : 0b100);
      int[] close = Picks.others(after, tied.length);
      Comparator<Object> order = Ordering.of(types.get(key.column()));
      int ties = 0;
      for (int row : close) {
        int sign = key.compare(own.get(row), worst[key.column()], order);
        better[tied[row]] = sign < 0 ? 1 : 0;
        if (sign == 0) {
          tied[ties++] = tied[row];
        }
      }
      tied = Picks.cut(tied, ties);
    }
    return Vector.pickEach(values, Picks.withTruth(better, better.length, 1));
  }

  void add(Vector[] values) {
    rows.add(values, values[0].size());
    if (rows.size() > 2L * most + SPARE_ROWS) {
      Vector[] first = Vector.pickEach(rows.build(), order());
      worstKept = Vector.row(first, most - 1);
      rows = new RowBuffer(types.size());
      rows.add(first, most);
    }
    memory.resize(frame, rows.sizeBytes() + RowSorter.sizeBytes(rows.size()));
  }

  private int[] order() {
    return Picks.cut(
        SortKey.sort(keys, rows.build(), types, rows.size(), frame), Math.min(most, rows.size()));
  }

  /** Gives the rows in order beside the one row of a batch, from a place on. */
  boolean give(RowBatch in, int place, BatchStep.Out out) {
    Vector[] values = rows.build();
    Pairs pairs =
        new Pairs(
            in,
            frame,
            (same, sorted) ->
                out.accept(in.pick(same).withValues(place, Vector.pickEach(values, sorted))));
    return pairs.finishWith(0, order());
  }

  void release() {
    memory.release(frame);
  }
}
