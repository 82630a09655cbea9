package io.dgcc.engine.query.batch;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** What an operator does to a batch: for each row in turn, it gives the rows that come of it. */
public interface BatchStep {
  /** Returns false if {@code out} stopped it. The frame is a {@link Frame#fork}. */
  boolean run(RowBatch in, Frame frame, Out out);

  /** The work of {@link #run} in parts that other threads may do, or null if it is not worth it. */
  default @Nullable Iterator<Part> split(RowBatch in, Frame frame) {
    return null;
  }

  /** Whether one row may become many. */
  default boolean multiplies() {
    return false;
  }

  /** Takes batches. */
  interface Out {
    /** Returns whether to go on. */
    boolean accept(RowBatch batch);
  }

  /** Work that may be done in any fork of the frame. */
  interface Part {
    boolean run(Frame frame, Out out);
  }
}
