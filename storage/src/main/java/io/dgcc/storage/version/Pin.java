package io.dgcc.storage.version;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One reader's claim that a stamp must stay readable. It may be opened again and again, and while
 * that is frequent it writes to no memory that other readers use.
 */
public final class Pin {
  private static final long UNLISTED = -2;
  private static final long IDLE = -1;

  private final Versions versions;
  private final Object owner;
  private final AtomicLong state = new AtomicLong(UNLISTED);
  private volatile boolean resting;
  private boolean forWriter;
  private long stamp = IDLE;

  public Pin(Versions versions, Object owner) {
    this.versions = versions;
    this.owner = owner;
  }

  public Object owner() {
    return owner;
  }

  /** Pins the newest durable stamp, and returns it. */
  public long open() {
    forWriter = false;
    // A sweep sets its horizon and then reads the pins; this does the reverse, so one sees the
    // other.
    do {
      set(versions.visible());
    } while (versions.horizon() > stamp);
    return stamp;
  }

  /** Pins the stamp of another pin that is open and not resting. */
  public void openBeside(Pin other) {
    forWriter = false;
    // Under the lock of the list, so that a sweep sees this pin or else the other.
    synchronized (versions.pins) {
      set(other.stamp);
    }
  }

  /** Pins a stamp that no sweep has passed, while none can run. Such a pin never expires. */
  public void openForWriter(long unswept) {
    assert unswept >= versions.horizon();
    forWriter = true;
    set(unswept);
  }

  void set(long next) {
    stamp = next;
    if (state.getAndSet(next) == UNLISTED) {
      versions.list(this);
    }
  }

  public boolean isOpen() {
    return stamp != IDLE;
  }

  public long stamp() {
    return stamp;
  }

  /** Says that nothing is read until {@link #resume}, so that the pin can expire at once. */
  public void rest() {
    resting = true;
  }

  /** Goes on reading, or throws if the pin has expired. */
  public void resume() {
    resting = false;
    if (hasExpired(stamp)) {
      resting = true;
      throw expiry();
    }
  }

  /** Throws if the reader must stop. Its versions stay until it has. */
  public void check() {
    if (hasExpired(stamp)) {
      throw expiry();
    }
  }

  private static DbException expiry() {
    return SqlState.SNAPSHOT_TOO_OLD.error(
        "The snapshot is too old: the versions kept for it passed maxVersionMemory. End the transaction and read again, or raise the limit");
  }

  private boolean hasExpired(long pinned) {
    return !forWriter && pinned <= versions.expired();
  }

  public void close() {
    if (stamp != IDLE) {
      long closed = stamp;
      stamp = IDLE;
      state.setRelease(IDLE);
      if (resting) {
        resting = false;
      }
      versions.unpinned(closed);
    }
  }

  /** For a sweep: the stamp that must stay readable, or -1. */
  long needed() {
    long pinned = state.get();
    return pinned < 0 || (hasExpired(pinned) && resting) ? -1 : pinned;
  }

  /** For a sweep: the stamp, if the pin is open and could expire; else -1. */
  long expirable() {
    long pinned = state.get();
    return pinned < 0 || forWriter || hasExpired(pinned) ? -1 : pinned;
  }

  /** For a sweep: whether the pin has expired and its reader has yet to notice. */
  boolean isStopping() {
    long pinned = needed();
    return pinned >= 0 && hasExpired(pinned);
  }

  /** For a sweep: takes an idle pin off the list, so that the list holds only recent readers. */
  boolean unlist() {
    return state.get() == IDLE && state.compareAndSet(IDLE, UNLISTED);
  }
}
