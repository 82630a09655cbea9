package io.dgcc.engine.query.batch;

import io.dgcc.engine.expr.Frame;

/** The working memory of one structure that any fork of a frame may have filled. */
public final class Reservation {
  private long sizeBytes;

  /** Says how large the structure is now, and fails past the limit. */
  public void resize(Frame frame, long bytes) {
    long more = bytes - sizeBytes;
    sizeBytes = bytes;
    if (more != 0) {
      frame.retainShared(more);
    }
  }

  public void release(Frame frame) {
    resize(frame, 0);
  }
}
