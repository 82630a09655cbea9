package io.dgcc.engine.transaction;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who holds keys and who waits. Only the thread that has the engine's turn touches it.
 *
 * <p>A claimant that holds nothing also queues behind the wishes of those that waited before it, so
 * nobody starves. One that holds keys does not, so a cycle of waits has only holders in it.
 */
public final class KeyTable {
  private final List<Claimant> holders = new ArrayList<>();
  private final List<Claimant> waiters = new ArrayList<>();

  /** Whether no call needs to look at its keys. */
  public boolean isEmpty() {
    return holders.isEmpty() && waiters.isEmpty();
  }

  public void open(Claimant claimant) {
    holders.add(claimant);
  }

  public void release(Claimant claimant) {
    holders.remove(claimant);
    claimant.drop();
    claimant.held.clear();
  }

  public void startWaiting(Claimant claimant) {
    if (!waiters.contains(claimant)) {
      waiters.add(claimant);
    }
  }

  public void stopWaiting(Claimant claimant) {
    waiters.remove(claimant);
    claimant.wanted.clear();
    claimant.begin(Claimant.Mode.CHECK);
  }

  @Nullable Claimant blockerOf(Claimant asking, Claim claim) {
    if (asking.held.isEmpty() && !asking.exposed) {
      // The nearest waiter ahead, so that one release wakes one call and not the whole queue.
      int place = waiters.indexOf(asking);
      for (int i = (place < 0 ? waiters.size() : place) - 1; i >= 0; i--) {
        if (waiters.get(i).wanted.conflictsWith(claim)) {
          return waiters.get(i);
        }
      }
    }
    for (int i = 0; i < holders.size(); i++) {
      Claimant holder = holders.get(i);
      if (holder != asking && holder.conflictsWith(claim)) {
        return holder;
      }
    }
    return null;
  }

  /** Whether this claimant, which has just been blocked, would wait for itself. */
  public boolean isDeadlocked(Claimant start) {
    if (start.held.isEmpty()) {
      return false;
    }
    Set<Claimant> seen = new HashSet<>();
    Deque<Claimant> unvisited = new ArrayDeque<>(List.of(start));
    while (!unvisited.isEmpty()) {
      Claimant waiter = unvisited.pop();
      Claim awaited = waiter.awaited;
      for (Claimant holder : holders) {
        if (awaited != null && holder != waiter && holder.conflictsWith(awaited)) {
          if (holder == start) {
            return true;
          }
          if (seen.add(holder)) {
            unvisited.push(holder);
          }
        }
      }
    }
    return false;
  }
}
