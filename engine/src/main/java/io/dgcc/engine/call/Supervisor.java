package io.dgcc.engine.call;

import io.dgcc.storage.schema.Sequence;
import java.util.function.ToLongFunction;

/** Looks after a call that runs beside others, outside any batch. */
public interface Supervisor {
  /** Is asked every few rows, with the time since it was last asked. It may throw, or pause. */
  void check(long moreNanos);

  /** Does something with a counter, which {@code takes} a value from it or else does not. */
  long use(Sequence counter, ToLongFunction<Sequence> action, boolean takes);
}
