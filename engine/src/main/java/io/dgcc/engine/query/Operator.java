package io.dgcc.engine.query;

import io.dgcc.engine.expr.Frame;
import java.util.List;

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

  /** Takes the row that the frame stands on. */
  interface Receiver {
    /** Returns whether to go on. */
    boolean accept(Frame frame);
  }
}
