package io.dgcc.engine.query.group;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.Vector;
import java.util.ArrayList;
import java.util.List;

/** The groups of a function that takes one row at a time. */
final class EachState implements GroupFunction.States {
  private static final int STATE_BYTES = 56;

  private final GroupFunction function;
  private final List<GroupFunction.State> states = new ArrayList<>();

  EachState(GroupFunction function) {
    this.function = function;
  }

  @Override
  public GroupFunction.Addition prepare(RowBatch batch, Frame any) {
    return (groups, frame) -> {
      for (int row = 0; row < groups.length; row++) {
        batch.load(row, frame);
        states.get(groups[row]).add(frame);
      }
    };
  }

  @Override
  public void grow(int groups) {
    while (states.size() < groups) {
      states.add(function.start());
    }
  }

  @Override
  public Vector results(int[] groups, Frame frame) {
    return BoxedVector.of(groups.length, row -> states.get(groups[row]).result(frame));
  }

  @Override
  public long sizeBytes() {
    return (long) STATE_BYTES * states.size();
  }
}
