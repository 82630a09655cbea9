package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Frame;
import org.jspecify.annotations.Nullable;

/** The state of an aggregate over one group. One thread owns it. */
public abstract class Accumulator {
  /** Adds a row's value of {@link Aggregate#argument}. Null is skipped, except by ARRAY_AGG. */
  public void add(@Nullable Object value, Frame frame) {
    if (value != null) {
      accept(value, frame);
    }
  }

  abstract void accept(Object value, Frame frame);

  /** The result so far. More values may be added afterwards. */
  public abstract @Nullable Object result();
}
