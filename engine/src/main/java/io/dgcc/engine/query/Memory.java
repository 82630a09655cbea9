package io.dgcc.engine.query;

import io.dgcc.engine.expr.Frame;
import org.jspecify.annotations.Nullable;

/** The working memory that one run of one operator has counted against the call's limit. */
public class Memory {
  private long sizeBytes;

  public final void retain(Frame frame, @Nullable Object[] row) {
    long before = frame.retained();
    frame.retain(row);
    adopt(frame, before);
  }

  /** Takes over all that has been counted since the frame stood at this mark. */
  public final void adopt(Frame frame, long mark) {
    sizeBytes += frame.retained() - mark;
  }

  /** Gives it all back, and leaves what other operators have counted since. */
  public final void release(Frame frame) {
    frame.release(frame.retained() - sizeBytes);
    sizeBytes = 0;
  }
}
