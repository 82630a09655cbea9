package io.dgcc.planner.postgres;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.dgcc.storage.error.SqlState;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Locks on numbers, with which tools such as migrators keep out of each other's way. */
public final class AdvisoryLocks {
  private static final int MOST_PER_HOLDER = 10_000;

  private final Map<Object, Holder> holders = new HashMap<>();

  /** The part of one connection. */
  public Holder holder() {
    return new Holder();
  }

  /** The locks of one connection. */
  public final class Holder {
    /** Those that last until they are unlocked, as many times as they were taken. */
    private final Multiset<Object> kept = HashMultiset.create();

    private final Set<Object> ofTransaction = new HashSet<>();
    private volatile boolean inTransaction;

    private Holder() {}

    boolean tryLock(Object key, boolean untilTransactionEnds) {
      synchronized (holders) {
        if (kept.elementSet().size() + ofTransaction.size() >= MOST_PER_HOLDER) {
          throw SqlState.LIMIT_EXCEEDED.error(
              "A connection may hold at most " + MOST_PER_HOLDER + " advisory locks");
        } else if (!equals(holders.computeIfAbsent(key, free -> this))) {
          return false;
        }
        (untilTransactionEnds ? ofTransaction : kept).add(key);
        inTransaction |= untilTransactionEnds;
        return true;
      }
    }

    boolean unlock(Object key) {
      synchronized (holders) {
        boolean held = kept.remove(key);
        if (held) {
          release(key);
        }
        return held;
      }
    }

    void unlockAll() {
      releaseAll(kept);
    }

    public void endTransaction() {
      if (inTransaction) {
        inTransaction = false;
        releaseAll(ofTransaction);
      }
    }

    /** Gives up all locks. */
    public void close() {
      endTransaction();
      unlockAll();
    }

    private void releaseAll(Collection<Object> locks) {
      synchronized (holders) {
        Set<Object> keys = new HashSet<>(locks);
        locks.clear();
        keys.forEach(this::release);
      }
    }

    private void release(Object key) {
      if (!kept.contains(key) && !ofTransaction.contains(key)) {
        holders.remove(key);
      }
    }
  }
}
