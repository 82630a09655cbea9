package io.dgcc.engine.query.sort;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Batched;
import io.dgcc.engine.query.LazySteps;
import io.dgcc.engine.query.Limit;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowByRow;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.Conveyor;
import io.dgcc.engine.query.source.ListedRows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Sorts rows, keeping equal ones in their order. Under a limit it keeps only the first in memory.
 */
public final class Sort extends Batched {
  private final Operator input;
  private static final int SPARE_ROWS = 64;

  private final Tuple values;
  private final Function<Frame, Comparator<@Nullable Object[]>> orders;
  private final SortOrder order;
  private final int place;
  private final @Nullable Expr wanted;

  /**
   * Makes a sort that puts each row's values in the frame from {@code place} on.
   *
   * @param wanted how many rows will be taken at most, as {@link Limit#wanted} tells
   */
  public Sort(
      Operator input, List<Expr> values, SortOrder order, int place, @Nullable Expr wanted) {
    super(List.of(input));
    this.input = input;
    this.values = new Tuple(values);
    this.orders = order.over(values);
    this.order = order;
    this.place = place;
    this.wanted = wanted;
  }

  @Override
  protected boolean runRows(Frame frame, Receiver receiver) {
    Buffer buffer = new Buffer(orders.apply(frame), most(frame));
    try {
      input.run(frame, buffer);
      buffer.sort(frame);
      return ListedRows.replay(buffer.rows, place, frame, receiver);
    } finally {
      buffer.release(frame);
    }
  }

  private int most(Frame frame) {
    return wanted != null && wanted.eval(frame) instanceof Long count
        ? Ints.saturatedCast(count)
        : Integer.MAX_VALUE;
  }

  @Override
  protected @Nullable RowShape shape() {
    return RowShape.ofPlaces(place, values.size()).insteadOf(input);
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    LazySteps rows = new LazySteps(input);
    steps.add(
        new RowByRow(
            this,
            (in, frame, out) -> {
              in.load(0, frame);
              BatchSort sort =
                  new BatchSort(values.types(), order.keysIn(frame), most(frame), frame);
              try {
                Conveyor.drain(
                    rows.get(),
                    in,
                    frame,
                    (batch, on) -> sort.candidates(values.beside(batch, on)),
                    sort::add);
                return sort.give(in, place, out);
              } finally {
                sort.release();
              }
            }));
  }

  private final class Buffer extends Memory implements Receiver {
    private final List<@Nullable Object[]> rows = new ArrayList<>();
    private final Comparator<@Nullable Object[]> order;
    private final int most;
    private @Nullable Object @Nullable [] worstKept;

    Buffer(Comparator<@Nullable Object[]> order, int most) {
      this.order = order;
      this.most = most;
    }

    @Override
    public boolean accept(Frame frame) {
      @Nullable Object[] row = values.eval(frame);
      if (worstKept != null && order.compare(row, worstKept) >= 0) {
        return true;
      }
      retain(frame, row);
      rows.add(row);
      if (rows.size() > 2L * most + SPARE_ROWS) {
        sort(frame);
        rows.subList(most, rows.size()).clear();
        worstKept = rows.get(most - 1);
        release(frame);
        rows.forEach(kept -> retain(frame, kept));
      }
      return true;
    }

    void sort(Frame frame) {
      rows.sort(
          (a, b) -> {
            frame.checkAlive(1);
            return order.compare(a, b);
          });
    }
  }

  @Override
  public String describe() {
    return wanted == null ? "sort" : "sort for the first rows";
  }
}
