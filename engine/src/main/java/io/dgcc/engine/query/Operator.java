package io.dgcc.engine.query;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.batch.BatchStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One step of a plan. A row is not an object: it is whatever the frame's slots and values hold. */
public interface Operator {
  /**
   * Stands on each row in turn and tells the receiver. Returns false if the receiver stopped it.
   */
  boolean run(Frame frame, Receiver receiver);

  /** One line for EXPLAIN, or nothing if only the inputs are worth showing. */
  String describe();

  default List<Operator> inputs() {
    return List.of();
  }

  /**
   * The slots and places that make up its rows. Null keeps it out of batches: it, or an input, is
   * not known to give the same rows each time and on any thread, or may never end.
   */
  default @Nullable RowShape fills() {
    return null;
  }

  /** Adds the steps that do its work on batches, if it {@link #fills} anything. */
  default void addSteps(List<BatchStep> steps) {
    steps.add(new RowByRow(this));
  }

  /** Whether it may walk so many rows that batches are worth a try. */
  default boolean mayBeLong() {
    for (Operator input : inputs()) {
      if (input.mayBeLong()) {
        return true;
      }
    }
    return false;
  }

  /** Takes the row that the frame stands on. */
  interface Receiver {
    /** Returns whether to go on. */
    boolean accept(Frame frame);
  }
}
