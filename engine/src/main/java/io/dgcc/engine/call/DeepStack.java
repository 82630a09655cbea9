package io.dgcc.engine.call;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Runs work that must not depend on the size of its caller's stack. */
public final class DeepStack {
  /** The system property that sets the stack of dgcc's own threads, in bytes. */
  public static final String PROPERTY = "dgcc.stackBytes";

  static final long STACK_BYTES = Long.getLong(PROPERTY, 16 << 20);

  private DeepStack() {}

  /** Waits for the work, through interrupts, and throws what it throws. */
  public static <T> T call(String role, Callable<T> work) throws IOException {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(null, task, "dgcc-" + role, STACK_BYTES, false);
    thread.setDaemon(true);
    thread.start();
    Uninterruptibles.joinUninterruptibly(thread);
    try {
      return requireNonNull(Futures.getDone(task));
    } catch (ExecutionException failed) {
      Throwable cause = requireNonNull(failed.getCause());
      Throwables.throwIfInstanceOf(cause, IOException.class);
      Throwables.throwIfUnchecked(cause);
      throw new AssertionError(cause);
    }
  }
}
