package io.dgcc.engine.query;

import io.dgcc.engine.expr.Frame;
import org.jspecify.annotations.Nullable;

/** The working memory that one run of one operator has counted against the call's limit. */
class Memory {
  private long sizeBytes;

  final void retain(Frame frame, @Nullable Object[] row) {
    long before = frame.retained();
    frame.retain(row);
    adopt(frame, before);
  }

  /** Takes over all that has been counted since the frame stood at this mark. */
  final void adopt(Frame frame, long mark) {
    sizeBytes += frame.retained() - mark;
  }

  /** Gives it all back, and leaves what other operators have counted since. */
  final void release(Frame frame) {
    frame.release(frame.retained() - sizeBytes);
    sizeBytes = 0;
  }
}
