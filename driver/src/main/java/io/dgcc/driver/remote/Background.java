package io.dgcc.driver.remote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.call.Courier;
import io.dgcc.engine.call.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The threads that all remote connections share. They end when there is nothing to do. */
final class Background {
  private static final Threads THREADS = new Threads();
  private static final ScheduledThreadPoolExecutor TIMER =
      new ScheduledThreadPoolExecutor(1, THREADS.named("remote-timer"));

  static final Executor POOL = THREADS.pool("remote");
  static final Courier COURIER = new Courier(THREADS);

  static {
    TIMER.setKeepAliveTime(1, TimeUnit.SECONDS);
    TIMER.allowCoreThreadTimeOut(true);
    TIMER.setRemoveOnCancelPolicy(true);
  }

  private Background() {}

  /** Runs a task that does not block after so long, or with 0 never, unless it is cancelled. */
  @CanIgnoreReturnValue
  static Future<?> after(long millis, Runnable task) {
    return millis == 0
        ? new CompletableFuture<Void>()
        : TIMER.schedule(task, millis, TimeUnit.MILLISECONDS);
  }
}
