package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallState;
import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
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
  private final AtomicReference<State> state = new AtomicReference<>(State.IDLE);
  private boolean counted;

  /** The monitor guards every step to and from {@code FOLLOWED}, so a lone head needs none. */
  private enum State {
    IDLE,
    ALONE,
    FOLLOWED
  }

  Backlog(AtomicInteger diverted) {
    this.diverted = diverted;
  }

  boolean isBusy() {
    return state.get() != State.IDLE;
  }

  /** Makes a call the head and returns true, or else holds it back. */
  boolean enter(Call call, boolean fromBatch) {
    return (!fromBatch && state.compareAndSet(State.IDLE, State.ALONE)) || follow(call, fromBatch);
  }

  private synchronized boolean follow(Call call, boolean fromBatch) {
    if (state.getAndSet(State.FOLLOWED) == State.IDLE) {
      count(fromBatch);
      return true;
    }
    holdBack(call, fromBatch);
    return false;
  }

  private void holdBack(Call call, boolean fromBatch) {
    count(fromBatch);
    calls.add(call);
    call.moveTo(CallState.HELD_BACK);
  }

  private void count(boolean fromBatch) {
    if (fromBatch && !counted) {
      counted = true;
      diverted.incrementAndGet();
    }
  }

  /** Holds a batch's call back if there is a head. */
  boolean holdsBack(Call call) {
    if (!isBusy()) {
      return false;
    }
    synchronized (this) {
      if (state.updateAndGet(now -> now == State.IDLE ? now : State.FOLLOWED) == State.IDLE) {
        return false;
      }
      holdBack(call, true);
      return true;
    }
  }

  /** The call behind the head, if there is one. */
  synchronized @Nullable Call peek() {
    return calls.peek();
  }

  /** Ends the head's spell, and returns the call that is now the head, if there is one. */
  @Nullable Call advance() {
    return state.compareAndSet(State.ALONE, State.IDLE) ? null : next();
  }

  private synchronized @Nullable Call next() {
    Call next = calls.poll();
    if (next == null) {
      state.set(State.IDLE);
      if (counted) {
        counted = false;
        diverted.decrementAndGet();
      }
    }
    return next;
  }
}
