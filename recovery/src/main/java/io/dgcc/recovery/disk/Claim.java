package io.dgcc.recovery.disk;

import java.io.Closeable;
import java.io.IOException;

/**
 * A hold on a directory, which lasts until it is closed or its process ends. Any thread may use it.
 * The defaults suit a disk whose files nothing else can reach.
 */
public interface Claim extends Closeable {
  /** The longest that a holder should go without a {@link #check}. */
  long CHECK_MILLIS = 200;

  /** Less than any other process needs to take a free lock and reach the end of the log. */
  long MOMENT_NANOS = 1_000_000;

  /** From now on, this name in the directory must lead to the file that it leads to now. */
  default void watch(String name) throws IOException {}

  default void forget(String name) {}

  /**
   * Renews the hold. Once it has failed it always fails.
   *
   * @throws IOException if the directory or a watched file is gone, or another process was let in
   */
  default void check() throws IOException {}
}
