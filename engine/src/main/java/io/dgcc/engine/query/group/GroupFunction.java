package io.dgcc.engine.query.group;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** A value that is computed from all the rows of a group. */
public interface GroupFunction {
  DataType type();

  /** Starts a group. */
  State start();

  /** Starts any number of groups, for rows that come in batches. */
  default States startAll() {
    return new EachState(this);
  }

  /** The progress of groups that are numbered from 0. */
  interface States {
    /** Evaluates what it needs of a batch. Any thread may. */
    Addition prepare(RowBatch batch, Frame frame);

    /** Makes sure of so many groups. */
    void grow(int groups);

    Vector results(int[] groups, Frame frame);

    long sizeBytes();
  }

  /** A batch that is ready to be added. */
  interface Addition {
    /** Adds each row to its group. */
    void addTo(int[] groups, Frame frame);
  }

  /** One group's progress. */
  interface State {
    /** Takes the row that the frame stands on. */
    void add(Frame frame);

    /** The value so far. */
    @Nullable Object result(Frame frame);
  }
}
