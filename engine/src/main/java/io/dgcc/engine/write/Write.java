package io.dgcc.engine.write;

import io.dgcc.engine.expr.Frame;

/** A planned statement that changes rows. */
public interface Write {
  /** Returns the update count. */
  long run(Frame frame);
}
