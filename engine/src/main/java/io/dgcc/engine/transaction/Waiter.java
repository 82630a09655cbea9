package io.dgcc.engine.transaction;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One connection's place among those who wait. The lock of {@link Waits} guards what is not
 * volatile.
 */
final class Waiter {
  final Claimant claimant;

  /** Those first in their lines who wait for this connection, and whether there may be any. */
  final Set<Waiter> watchers = new LinkedHashSet<>();

  volatile boolean watched;

  /** The line that the running call is in, from its first conflict to its end. */
  Waits.@Nullable Line line;

  @Nullable Waiter ahead;
  @Nullable Waiter behind;
  @Nullable Waiter watching;
  long sinceNanos;

  /** How long the running call has been parked, in all. */
  long waitedNanos;

  int conflicts;

  /** What the call waits for; null while it runs. */
  volatile @Nullable Conflict conflict;

  volatile @Nullable Thread thread;
  volatile boolean woken;

  /** Whether the transaction was chosen to end a deadlock. */
  volatile boolean doomed;

  Waiter(Claimant claimant) {
    this.claimant = claimant;
  }

  void wake() {
    woken = true;
    LockSupport.unpark(thread);
  }
}
