package io.dgcc.engine.write;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import org.jspecify.annotations.Nullable;

/** A planned statement that changes rows. */
public interface Write {
  /** Returns the update count. */
  long run(Frame frame);

  /** Writes code for {@link #run} and returns the count, or writes nothing and returns null. */
  default @Nullable Term compile(Code code) {
    return null;
  }
}
