package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Caller;
import io.dgcc.engine.expr.Profile;
import io.dgcc.storage.schema.Sequence;
import java.time.ZoneId;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Session}'s calls run under, and what it remembers for them. Any thread may change
 * it.
 */
public abstract class SessionSettings implements Caller {
  public static final long DEFAULT_LOCK_TIMEOUT_MILLIS = 10_000;
  public static final long DEFAULT_CALL_TIMEOUT_MILLIS = 30_000;

  private final Map<Long, Sequence.LastDraw> lastDraws = new ConcurrentHashMap<>(1);
  volatile ZoneId zone = ZoneId.systemDefault();
  volatile long callTimeoutNanos = TimeUnit.MILLISECONDS.toNanos(DEFAULT_CALL_TIMEOUT_MILLIS);
  private volatile long lockTimeoutMillis = DEFAULT_LOCK_TIMEOUT_MILLIS;
  private volatile boolean readCommitted;
  private volatile boolean readOnly;
  private volatile Profile profile = Profile.NONE;
  boolean standby;
  private @Nullable Runnable beforeSnapshot;

  SessionSettings() {}

  @Override
  public boolean isReadOnly() {
    return readOnly || standby;
  }

  /** Makes statements that may change a table fail with 25006. */
  public void readOnly(boolean on) {
    readOnly = on;
  }

  /**
   * Makes this a session of one copy among several. It comes before any call.
   *
   * @param follows whether the copy follows another's log
   * @param catchUp runs before each snapshot is taken
   */
  public void replicate(boolean follows, Runnable catchUp) {
    standby = follows;
    beforeSnapshot = catchUp;
  }

  @Override
  public boolean isStandby() {
    return standby;
  }

  @Override
  public void awaitCurrent() {
    if (beforeSnapshot != null) {
      beforeSnapshot.run();
    }
  }

  @Override
  public boolean isReadCommitted() {
    return readCommitted;
  }

  public void readCommitted(boolean on) {
    readCommitted = on;
  }

  @Override
  public long lockTimeoutMillis() {
    return lockTimeoutMillis;
  }

  public void lockTimeoutMillis(long millis) {
    lockTimeoutMillis = millis;
  }

  public long callTimeoutMillis() {
    return callTimeoutNanos == Long.MAX_VALUE ? 0 : TimeUnit.NANOSECONDS.toMillis(callTimeoutNanos);
  }

  /** Sets the limit on a call's own running time; 0 is none. */
  public void callTimeoutMillis(long millis) {
    callTimeoutNanos = millis == 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(millis);
  }

  public void zone(ZoneId next) {
    zone = next;
  }

  @Override
  public Profile profile() {
    return profile;
  }

  public void profile(Profile next) {
    profile = next;
  }

  @Override
  public Sequence.LastDraw lastDraw(Sequence sequence) {
    return lastDraws.computeIfAbsent(sequence.conflictId(), id -> new Sequence.LastDraw());
  }

  /** Forgets what the connection has drawn from sequences. */
  public void forgetDraws() {
    lastDraws.clear();
  }
}
