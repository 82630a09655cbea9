package io.dgcc.engine.query.group;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** A value that is computed from all the rows of a group. */
public interface GroupFunction {
  DataType type();

  /** Starts a group. */
  State start();

  /** One group's progress. */
  interface State {
    /** Takes the row that the frame stands on. */
    void add(Frame frame);

    /** The value so far. */
    @Nullable Object result(Frame frame);
  }
}
