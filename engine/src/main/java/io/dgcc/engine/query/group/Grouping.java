package io.dgcc.engine.query.group;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Batched;
import io.dgcc.engine.query.LazySteps;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowByRow;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.sort.SortKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * GROUP BY. It puts each group's keys and then its functions' values in the frame, in the order of
 * the keys. With no keys there is always one group.
 */
public final class Grouping extends Batched {
  private final Operator input;
  private final Tuple keys;
  private final Comparator<Group> order;
  private final GroupFunction[] functions;
  private final int place;

  public Grouping(Operator input, List<Expr> keys, List<GroupFunction> functions, int place) {
    super(List.of(input));
    this.input = input;
    this.keys = new Tuple(keys);
    this.functions = functions.toArray(new GroupFunction[0]);
    this.place = place;
    Comparator<@Nullable Object[]> byKeys = SortKey.order(SortKey.ascending(keys.size()), keys);
    this.order = (a, b) -> byKeys.compare(a.values, b.values);
  }

  private final class Group implements Receiver {
    final @Nullable Object[] values;
    private final GroupFunction.State[] states = new GroupFunction.State[functions.length];

    Group(@Nullable Object[] values) {
      this.values = values;
      for (int i = 0; i < states.length; i++) {
        states[i] = functions[i].start();
      }
    }

    @Override
    public boolean accept(Frame frame) {
      for (GroupFunction.State state : states) {
        state.add(frame);
      }
      return true;
    }

    void load(Frame frame) {
      Tuple.load(values, frame, place);
      for (int i = 0; i < states.length; i++) {
        frame.values[place + values.length + i] = states[i].result(frame);
      }
    }
  }

  @Override
  protected boolean runRows(Frame frame, Receiver receiver) {
    Memory memory = new Memory();
    try {
      long mark = frame.retained();
      List<Group> groups = collect(frame);
      memory.adopt(frame, mark);
      for (Group group : groups) {
        frame.checkAlive();
        group.load(frame);
        if (!receiver.accept(frame)) {
          return false;
        }
      }
      return true;
    } finally {
      memory.release(frame);
    }
  }

  private List<Group> collect(Frame frame) {
    if (keys.size() == 0) {
      Group all = new Group(keys.eval(frame));
      input.run(frame, all);
      return List.of(all);
    }
    // A function's state is counted as about the size of two numbers.
    Object[] stateSize = Collections.nCopies(2 * functions.length + 2, 0L).toArray();
    Map<Object, Group> groups = new LinkedHashMap<>();
    input.run(
        frame,
        row -> {
          @Nullable Object[] values = keys.eval(row);
          Object key = keys.key(values);
          Group group = groups.get(key);
          if (group == null) {
            row.retain(values);
            row.retain(stateSize);
            group = new Group(values);
            groups.put(key, group);
          }
          return group.accept(row);
        });
    List<Group> sorted = new ArrayList<>(groups.values());
    sorted.sort(order);
    return sorted;
  }

  @Override
  protected @Nullable RowShape shape() {
    return RowShape.ofPlaces(place, keys.size() + functions.length).insteadOf(input);
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    LazySteps rows = new LazySteps(input);
    BatchStep step =
        (in, frame, out) ->
            new BatchGrouping(keys, functions, frame).run(rows.get(), in, place, out);
    steps.add(keys.size() == 0 ? step : new RowByRow(this, step));
  }

  @Override
  public String describe() {
    return keys.size() == 0 ? "aggregate" : "group";
  }
}
