package io.dgcc.engine.call;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Runs a check every few milliseconds for as long as it has something to watch, and no longer. */
public final class Watch {
  private static final long PERIOD_MILLIS = 10;

  private final BooleanSupplier check;
  private final ScheduledThreadPoolExecutor timer;
  private final AtomicBoolean scheduled = new AtomicBoolean();

  /** Makes a watch whose check returns whether it must run again. */
  public Watch(ThreadFactory threads, BooleanSupplier check) {
    this.check = check;
    timer = new ScheduledThreadPoolExecutor(1, threads, new ThreadPoolExecutor.DiscardPolicy());
    timer.setKeepAliveTime(1, TimeUnit.SECONDS);
    timer.allowCoreThreadTimeOut(true);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The check handles its own failures.
  public void request() {
    if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
      timer.schedule(this::tick, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  private void tick() {
    scheduled.set(false);
    if (check.getAsBoolean()) {
      request();
    }
  }

  public void close() {
    timer.shutdownNow();
  }
}
