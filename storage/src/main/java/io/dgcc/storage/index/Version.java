package io.dgcc.storage.index;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Lets readers tell whether what they read was being changed. The count is odd during a change.
 * Writers take turns under a latch, or by the count itself.
 */
class Version {
  private static final VarHandle COUNT;

  static {
    try {
      COUNT = MethodHandles.lookup().findVarHandle(Version.class, "changes", int.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Version.changes", e);
    }
  }

  private int changes;

  final void beginChange() {
    COUNT.setOpaque(this, changes | 1);
    VarHandle.storeStoreFence();
  }

  /** Begins a change, unless there has been one since {@link #beginRead} gave this count. */
  final boolean tryBeginChange(int begun) {
    return (begun & 1) == 0 && COUNT.compareAndSet(this, begun, begun | 1);
  }

  /** Begins a change once no other is under way. */
  final void awaitChange() {
    for (int spins = 0; !tryBeginChange(beginRead()); spins++) {
      Latch.pause(spins);
    }
  }

  final void endChange() {
    COUNT.setRelease(this, (changes | 1) + 1);
  }

  final int beginRead() {
    return (int) COUNT.getAcquire(this);
  }

  /** Whether all that was read since {@link #beginRead} gave this count is of one state. */
  final boolean isUnchanged(int begun) {
    VarHandle.acquireFence();
    return (int) COUNT.getAcquire(this) == (begun & ~1);
  }
}
