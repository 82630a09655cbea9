package io.dgcc.engine.query;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.batch.Reservation;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What is computed once in a {@link CacheScope}. All the forks of a frame share it, and the first
 * that needs the value computes it.
 */
public final class Cache {
  private static final long WAIT_NANOS = 50_000;

  private final ReentrantLock lock = new ReentrantLock();
  private final Reservation memory = new Reservation();
  private volatile @Nullable Object value;
  private int runs;

  public static Cache at(Frame frame, int place) {
    if (frame.values[place] instanceof Cache known) {
      return known;
    }
    Cache made = new Cache();
    frame.values[place] = made;
    return made;
  }

  /**
   * Whether the value is yet to be computed, and has been done without fewer than so many times.
   */
  public boolean mayDoWithout(Frame frame, int times) {
    return value == null && !frame.isFork() && runs++ < times;
  }

  /** The value, which is computed with a place to count its memory. */
  public <T> T get(Frame frame, Class<T> type, Function<Reservation, T> compute) {
    if (value == null) {
      while (!lock.tryLock()) {
        LockSupport.parkNanos(WAIT_NANOS);
        frame.checkAliveNow();
      }
      try {
        if (value == null) {
          value = compute.apply(memory);
        }
      } finally {
        if (value == null) {
          memory.release(frame);
        }
        lock.unlock();
      }
    }
    return type.cast(requireNonNull(value));
  }

  void release(Frame frame) {
    memory.release(frame);
  }
}
