package io.dgcc.engine.query.group;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ObjectArrays;
import io.dgcc.engine.aggregate.Accumulator;
import io.dgcc.engine.aggregate.Accumulators;
import io.dgcc.engine.aggregate.Aggregate;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.KeyTable;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An aggregate function with its FILTER, DISTINCT and ORDER BY. */
public final class AggregateCall implements GroupFunction {
  private final Aggregate aggregate;
  private final Expr argument;
  private final @Nullable Expr filter;
  private final @Nullable Tuple distinct;
  private final Tuple ordered;
  private final @Nullable Comparator<@Nullable Object[]> order;

  /**
   * Makes the call.
   *
   * @param distinct the values that tell rows apart; none unless the call is DISTINCT
   * @param orderValues what the {@code keys} sort by
   */
  public AggregateCall(
      Aggregate aggregate,
      @Nullable Expr filter,
      List<Expr> distinct,
      List<Expr> orderValues,
      List<SortKey> keys) {
    this.aggregate = aggregate;
    this.argument = aggregate.argument();
    this.filter = filter;
    this.distinct = distinct.isEmpty() ? null : new Tuple(distinct);
    this.ordered =
        new Tuple(ImmutableList.<Expr>builder().addAll(orderValues).add(argument).build());
    this.order = keys.isEmpty() ? null : SortKey.order(keys, orderValues);
  }

  @Override
  public DataType type() {
    return aggregate.type();
  }

  /** Whether the order in which rows are added can change the result. */
  public boolean dependsOnOrder() {
    TypeKind kind = type().kind();
    return kind == TypeKind.ARRAY || kind == TypeKind.JSON || kind.isText() || kind.isApproximate();
  }

  @Override
  public State start() {
    State state = order == null ? new Running() : new Sorting(order);
    return filter == null && distinct == null ? state : new Choosing(state);
  }

  @Override
  public States startAll() {
    return order == null && aggregate.operands().size() == 1
        ? new AllRunning()
        : GroupFunction.super.startAll();
  }

  private final class AllRunning implements States {
    private final Accumulators accumulators = aggregate.newAccumulators();

    /** The values that each group has had, after the group's number. */
    private final @Nullable KeyTable seen =
        distinct == null
            ? null
            : new KeyTable(
                ImmutableList.<DataType>builder()
                    .add(DataType.BIGINT)
                    .addAll(distinct.types())
                    .build());

    @Override
    public Addition prepare(RowBatch batch, Frame on) {
      int[] rows = filter == null ? null : filter.select(batch, on);
      if (rows == null) {
        return prepareChosen(batch, on);
      } else if (rows.length == 0) {
        return (groups, frame) -> {};
      }
      Addition chosen = prepareChosen(batch.keep(rows), on);
      return (groups, frame) -> chosen.addTo(Picks.compose(groups, rows), frame);
    }

    private Addition prepareChosen(RowBatch batch, Frame on) {
      Vector values = argument.evalAll(batch, on);
      if (distinct == null || seen == null) {
        return (groups, frame) -> accumulators.add(groups, values, frame);
      }
      Vector[] parts = distinct.evalAll(batch, on);
      return (groups, frame) -> {
        Vector numbers =
            new LongVector(Encoding.INTEGER, Arrays.stream(groups).asLongStream().toArray());
        int before = seen.size();
        int[] firsts =
            Picks.firsts(
                seen.add(ObjectArrays.concat(numbers, parts), groups.length), before, seen.size());
        accumulators.add(Picks.compose(groups, firsts), values.pick(firsts), frame);
      };
    }

    @Override
    public void grow(int groups) {
      accumulators.grow(groups);
    }

    @Override
    public Vector results(int[] groups, Frame frame) {
      return accumulators.results(groups);
    }

    @Override
    public long sizeBytes() {
      return accumulators.sizeBytes() + (seen == null ? 0 : seen.sizeBytes());
    }
  }

  private final class Running implements State {
    private final Accumulator accumulator = aggregate.newAccumulator();

    @Override
    public void add(Frame frame) {
      accumulator.add(argument.eval(frame), frame);
    }

    @Override
    public @Nullable Object result(Frame frame) {
      return accumulator.result();
    }
  }

  private final class Sorting implements State {
    private final List<@Nullable Object[]> rows = new ArrayList<>();
    private final Comparator<@Nullable Object[]> rowOrder;

    Sorting(Comparator<@Nullable Object[]> rowOrder) {
      this.rowOrder = rowOrder;
    }

    @Override
    public void add(Frame frame) {
      @Nullable Object[] row = ordered.eval(frame);
      frame.retain(row);
      rows.add(row);
    }

    @Override
    public @Nullable Object result(Frame frame) {
      rows.sort(rowOrder);
      Accumulator accumulator = aggregate.newAccumulator();
      for (@Nullable Object[] row : rows) {
        frame.checkAlive();
        accumulator.add(row[row.length - 1], frame);
      }
      return accumulator.result();
    }
  }

  private final class Choosing implements State {
    private final Set<Object> seen = new HashSet<>();
    private final State chosen;

    Choosing(State chosen) {
      this.chosen = chosen;
    }

    @Override
    public void add(Frame frame) {
      if (filter != null && !filter.test(frame)) {
        return;
      }
      if (distinct != null) {
        @Nullable Object[] values = distinct.eval(frame);
        if (!seen.add(distinct.key(values))) {
          return;
        }
        frame.retain(values);
      }
      chosen.add(frame);
    }

    @Override
    public @Nullable Object result(Frame frame) {
      return chosen.result(frame);
    }
  }
}
