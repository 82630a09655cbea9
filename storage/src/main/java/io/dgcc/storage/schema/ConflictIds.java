package io.dgcc.storage.schema;

import java.util.concurrent.atomic.AtomicLong;

/** Numbers for the things that conflict keys name. They are never stored. */
public final class ConflictIds {
  private static final AtomicLong LAST = new AtomicLong();

  private ConflictIds() {}

  public static long next() {
    return LAST.incrementAndGet();
  }
}
