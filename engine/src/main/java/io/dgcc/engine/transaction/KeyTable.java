package io.dgcc.engine.transaction;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Who holds keys and who waits. Only the thread that has the engine's turn touches it.
 *
 * <p>A claimant that holds nothing also queues behind the wishes of those that waited before it, so
 * nobody starves. One that holds keys does not, so a cycle of waits has only holders in it.
 */
public final class KeyTable {
  /** In the order in which their transactions began. */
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
    claimant.ended();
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

  /**
   * Whom to roll back if this claimant, which has just been blocked, would wait for itself. It is
   * the youngest in the cycle, so that the oldest gets through however quickly victims try again.
   */
  public @Nullable Claimant victim(Claimant start) {
    if (start.held.isEmpty()) {
      return null;
    }
    Map<Claimant, Claimant> reachedFrom = new HashMap<>();
    Deque<Claimant> unvisited = new ArrayDeque<>(List.of(start));
    while (!unvisited.isEmpty()) {
      Claimant waiter = unvisited.remove();
      Claim awaited = waiter.awaited;
      for (Claimant holder : holders) {
        if (awaited != null && holder != waiter && holder.conflictsWith(awaited)) {
          if (holder == start) {
            return youngest(waiter, reachedFrom);
          }
          if (reachedFrom.putIfAbsent(holder, waiter) == null) {
            unvisited.add(holder);
          }
        }
      }
    }
    return null;
  }

  private Claimant youngest(Claimant last, Map<Claimant, Claimant> reachedFrom) {
    int place = 0;
    for (Claimant each = last; each != null; each = reachedFrom.get(each)) {
      place = Math.max(place, holders.indexOf(each));
    }
    return holders.get(place);
  }
}
