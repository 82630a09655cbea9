package io.dgcc.engine.query.window;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.group.AggregateCall;
import io.dgcc.engine.query.group.GroupFunction;

/** An aggregate over each row's frame. While the frame only grows, each row is added once. */
final class MovingAggregate extends WindowFunction {
  private final AggregateCall call;

  MovingAggregate(AggregateCall call) {
    super(call.type());
    this.call = call;
  }

  @Override
  void compute(Partition partition) {
    WindowFrame window = partition.window;
    Frame frame = partition.frame;
    boolean excludes = window.exclusion() != WindowFrame.Exclusion.NO_OTHERS;
    boolean backwards =
        window.end() instanceof WindowFrame.Unbounded
            && !(window.start() instanceof WindowFrame.Unbounded)
            && !call.dependsOnOrder();
    Memory memory = new Memory();
    GroupFunction.State state = call.start();
    Object result = null;
    int low = -1;
    int high = -1;
    for (int i = 0; i < partition.size(); i++) {
      int row = backwards ? partition.size() - 1 - i : i;
      int from = window.from(partition, row);
      int to = Math.max(from, window.to(partition, row));
      if (excludes || from != low || to != high) {
        if (excludes || (backwards ? to != high || from > low : from != low || to < high)) {
          memory.release(frame);
          state = call.start();
          low = backwards ? to : from;
          high = low;
        }
        long mark = frame.retained();
        for (int other = backwards ? from : high; other < (backwards ? low : to); other++) {
          if (!window.excludes(partition, row, other)) {
            state.add(partition.at(other));
          }
        }
        low = from;
        high = to;
        result = state.result(frame);
        memory.adopt(frame, mark);
      }
      partition.set(row, result);
    }
    memory.release(frame);
  }
}
