package io.dgcc.driver;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A stored procedure, on one connection. Any thread may call it. */
public interface Procedure {
  /**
   * Queues a call, and waits only while too many of the connection's calls are unanswered. One
   * connection's calls run in the order submitted.
   *
   * <p>Cancelling the future stops the call unless it has already run, and does not tell which.
   *
   * @param arguments the IN and INOUT arguments in order, which are copied; an array may be a
   *     primitive array, an {@code Object[]} or a {@code List}
   * @return the answer, which in a file database comes once the call is on disk. Every failure
   *     completes it with an {@link java.sql.SQLException}.
   */
  CompletableFuture<CallResult> submit(@Nullable Object... arguments);
}
