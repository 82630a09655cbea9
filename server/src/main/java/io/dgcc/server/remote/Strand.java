package io.dgcc.server.remote;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs one job on a worker whenever it is woken, never twice at once, and holds no thread between.
 */
final class Strand {
  private static final int IDLE = 0;
  private static final int RUNNING = 1;
  private static final int WOKEN = 2;

  private final Executor workers;
  private final Runnable job;
  private final AtomicInteger state = new AtomicInteger();

  /** Makes a strand whose job throws nothing. */
  Strand(Executor workers, Runnable job) {
    this.workers = workers;
    this.job = job;
  }

  void wake() {
    if (state.get() != WOKEN && state.getAndSet(WOKEN) == IDLE) {
      workers.execute(this::run);
    }
  }

  private void run() {
    do {
      state.set(RUNNING);
      job.run();
    } while (!state.compareAndSet(RUNNING, IDLE));
  }
}
