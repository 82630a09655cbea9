package io.dgcc.engine.query.sort;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Limit;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Transform;
import io.dgcc.engine.query.Tuple;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * OFFSET with a FETCH that is in PERCENT, or WITH TIES. It puts each row's values from {@code
 * place} on.
 */
public final class Portion extends Transform {
  /**
   * Which rows are taken.
   *
   * @param percent whether {@code fetch} is a share of all the rows, which is rounded up
   * @param ties the order in which the rows that equal the last one are taken too, if they are
   */
  public record Bounds(
      @Nullable Expr offset, Expr fetch, boolean percent, @Nullable SortOrder ties) {}

  private final Tuple values;
  private final Bounds bounds;
  private final @Nullable Function<Frame, Comparator<@Nullable Object[]>> orders;
  private final int place;

  public Portion(Operator input, List<Expr> values, Bounds bounds, int place) {
    super(input);
    this.values = new Tuple(values);
    this.bounds = bounds;
    this.orders = bounds.ties == null ? null : bounds.ties.over(values);
    this.place = place;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    long fetch = Limit.count(bounds.fetch, "FETCH", frame);
    Taker taker = new Taker(frame, receiver, fetch);
    if (fetch == 0) {
      return true;
    } else if (!bounds.percent) {
      input.run(frame, row -> taker.offer(values.eval(row)));
      return taker.more;
    } else if (fetch > 100) {
      throw SqlState.INVALID_VALUE.error("FETCH takes at most 100 PERCENT, not " + fetch);
    }
    Memory memory = new Memory();
    try {
      List<@Nullable Object[]> rows = new ArrayList<>();
      input.run(
          frame,
          at -> {
            @Nullable Object[] row = values.eval(at);
            memory.retain(at, row);
            return rows.add(row);
          });
      taker.toTake = (rows.size() * fetch + 99) / 100;
      for (int i = 0; i < rows.size() && taker.offer(rows.get(i)); i++) {
        frame.checkAlive();
      }
      return taker.more;
    } finally {
      memory.release(frame);
    }
  }

  private final class Taker {
    private final Frame frame;
    private final Receiver receiver;
    private final @Nullable Comparator<@Nullable Object[]> order;
    private long toSkip;
    private long toTake;
    private @Nullable Object[] last = {};
    private boolean more = true;

    Taker(Frame frame, Receiver receiver, long toTake) {
      this.frame = frame;
      this.receiver = receiver;
      this.order = orders == null ? null : orders.apply(frame);
      this.toSkip = bounds.offset == null ? 0 : Limit.count(bounds.offset, "OFFSET", frame);
      this.toTake = toTake;
    }

    /** Returns whether a later row may be taken. */
    boolean offer(@Nullable Object[] row) {
      if (toSkip > 0) {
        toSkip--;
        return true;
      } else if (toTake-- <= 0 && (order == null || order.compare(last, row) != 0)) {
        return false;
      }
      last = row;
      Tuple.load(row, frame, place);
      more = receiver.accept(frame);
      return more;
    }
  }

  @Override
  public @Nullable RowShape fills() {
    return RowShape.ofPlaces(place, values.size()).insteadOf(input);
  }

  @Override
  public String describe() {
    return "limit" + (bounds.percent ? " in percent" : "") + (orders == null ? "" : " with ties");
  }
}
