package io.dgcc.engine.expr;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** The cores that one database's long queries share, beside their callers' own. */
public final class IdleCores {
  private final int cores;
  private final Executor threads;
  private final BooleanSupplier writing;

  /** The callers of long queries, and their helpers. */
  private final AtomicInteger busy = new AtomicInteger();

  /** Shares so many cores, or half of them while {@code writing} says that writers are at work. */
  public IdleCores(int cores, Executor threads, BooleanSupplier writing) {
    this.cores = cores;
    this.threads = threads;
    this.writing = writing;
  }

  /** Counts a caller's thread, until it {@link #leave}s. */
  public void enter() {
    busy.incrementAndGet();
  }

  public void leave() {
    busy.decrementAndGet();
  }

  /** Whether a helper should give its core back. */
  public boolean isCrowded() {
    return busy.get() > allowed();
  }

  private int allowed() {
    return writing.getAsBoolean() ? cores / 2 : cores;
  }

  public boolean hasIdle() {
    return busy.get() < cores && busy.get() < allowed();
  }

  /** Runs a helper, or returns false if the idle core has gone or no thread can be had. */
  public boolean tryStart(Runnable helper) {
    if (busy.incrementAndGet() <= cores) {
      try {
        threads.execute(
            () -> {
              try {
                helper.run();
              } finally {
                leave();
              }
            });
        return true;
      } catch (RejectedExecutionException | OutOfMemoryError noThread) {
        // The caller does the work.
      }
    }
    leave();
    return false;
  }
}
