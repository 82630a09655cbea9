package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallState;
import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one connection's calls in order while one of them has a thread to itself. That call is the
 * <em>head</em>, and the later ones that reach the engine wait here.
 */
final class Backlog {
  /**
   * How many backlogs have calls that came out of batches, which later batches must not overtake.
   */
  private final AtomicInteger diverted;

  private final ArrayDeque<Call> calls = new ArrayDeque<>(2);
  private volatile boolean busy;
  private boolean counted;

  Backlog(AtomicInteger diverted) {
    this.diverted = diverted;
  }

  boolean isBusy() {
    return busy;
  }

  /** Makes a call the head and returns true, or else holds it back. */
  synchronized boolean enter(Call call, boolean fromBatch) {
    if (fromBatch && !counted) {
      counted = true;
      diverted.incrementAndGet();
    }
    if (!busy) {
      busy = true;
      return true;
    }
    calls.add(call);
    call.moveTo(CallState.HELD_BACK);
    return false;
  }

  /** Holds a batch's call back if there is a head. */
  boolean holdsBack(Call call) {
    if (!busy) {
      return false;
    }
    synchronized (this) {
      return busy && !enter(call, true);
    }
  }

  /** The call behind the head, if there is one. */
  synchronized @Nullable Call peek() {
    return calls.peek();
  }

  /** Ends the head's spell, and returns the call that is now the head, if there is one. */
  synchronized @Nullable Call advance() {
    Call next = calls.poll();
    if (next == null) {
      busy = false;
      if (counted) {
        counted = false;
        diverted.decrementAndGet();
      }
    }
    return next;
  }
}
