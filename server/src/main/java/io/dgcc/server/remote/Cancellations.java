package io.dgcc.server.remote;

import io.dgcc.driver.protocol.Protocol;
import java.util.concurrent.ConcurrentSkipListSet;

/**
 * The latest numbers that a client has cancelled, begun or not. The event loop adds; anyone asks.
 */
final class Cancellations {
  private static final int KEPT = 2 * Protocol.WINDOW_CALLS;

  private final ConcurrentSkipListSet<Long> numbers = new ConcurrentSkipListSet<>();
  private int size;
  private volatile long spared;

  void add(long number) {
    if (numbers.add(number) && ++size > KEPT) {
      numbers.pollFirst();
      size--;
    }
  }

  boolean has(long number) {
    return !numbers.isEmpty() && number > spared && numbers.contains(number);
  }

  /** Has it be too late up to a number, whose answers must tell what has been done. */
  void spare(long last) {
    spared = last;
  }

  boolean isSpared(long number) {
    return number <= spared;
  }
}
