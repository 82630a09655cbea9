package io.dgcc.engine.transaction;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.ObjectArrays;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallState;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Where calls wait for keys. A call that must wait has been undone, and runs afresh when it is
 * woken.
 *
 * <p>Those who wait for one row stand in one line, and only the first watches the holder. So a
 * release wakes one thread, however long the line. When the first has had its go, the next watches
 * whoever holds the row then, or is woken if nobody does. Any other conflict makes a line of its
 * own.
 *
 * <p>A running thread may take a row ahead of the line, since waking one costs many transactions. A
 * call that keeps losing posts a {@link Wish}, and newcomers then line up behind it.
 *
 * <p>Only a call that begins to wait can close a cycle, so that is when one is looked for. The
 * youngest transaction in it is rolled back, so that the oldest gets through however quickly
 * victims try again.
 */
public final class Waits {
  private static final Wish[] NO_WISHES = {};
  private static final int MOST_WISHES = 64;
  private static final long PATIENCE_NANOS = 1_000_000;
  private static final long SPIN_NANOS =
      Runtime.getRuntime().availableProcessors() > 1 ? 20_000 : 0;

  private final ReentrantLock lock = new ReentrantLock();
  private final Map<Conflict.OfRow.Key, Line> rowLines = new HashMap<>();
  private final Set<Waiter> waiters = new LinkedHashSet<>();
  private volatile Wish[] wishes = NO_WISHES;

  static final class Line {
    final Conflict.OfRow.@Nullable Key key;
    @Nullable Waiter first;
    @Nullable Waiter last;

    Line(Conflict.OfRow.@Nullable Key key) {
      this.key = key;
    }
  }

  Wish[] wishes() {
    return wishes;
  }

  /** Whether a wish is that of a call which has waited longer than this claimant's. */
  static boolean isSenior(Wish wish, Claimant asking) {
    Waiter mine = asking.waiter;
    return mine.conflicts == 0 || wish.owner().waiter.sinceNanos - mine.sinceNanos < 0;
  }

  /**
   * Waits until a call is worth trying again, and returns false if it is so at once. The thread
   * does not have the turn, and must {@link #leave} when the call has ended.
   *
   * @throws DbException if the call must not wait any longer
   */
  public boolean await(Claimant claimant, Conflict conflict, Call call) {
    Waiter waiter = claimant.waiter;
    boolean spins;
    lock.lock();
    try {
      if (waiter.conflicts++ == 0) {
        waiter.sinceNanos = System.nanoTime();
        waiter.waitedNanos = 0;
        waiters.add(waiter);
      }
      waiter.thread = Thread.currentThread();
      waiter.woken = false;
      if (!lineUp(waiter, conflict)) {
        return false;
      } else if (lockNanos(call) == 0) {
        // A call that will not wait closes no cycle.
        throw timeout(conflict, 0);
      }
      waiter.conflict = conflict;
      wish(waiter, conflict);
      while (claimant.holdsAny() && !waiter.doomed && breakCycle(waiter)) {
        // The call may be in several cycles.
      }
      spins = waiters.size() == 1;
    } finally {
      lock.unlock();
    }
    call.moveTo(CallState.WAITING);
    long startNanos = System.nanoTime();
    try {
      park(waiter, conflict, call, startNanos, spins);
      return true;
    } finally {
      waiter.waitedNanos += System.nanoTime() - startNanos;
      waiter.conflict = null;
      call.moveTo(CallState.RUNNING);
    }
  }

  /** Puts a waiter in the line for a conflict. Returns false if there is nothing to wait for. */
  private boolean lineUp(Waiter waiter, Conflict conflict) {
    unwatch(waiter);
    if (conflict instanceof Conflict.OfWish) {
      Line line = conflict.wish.owner().waiter.line;
      if (line == null || !Arrays.asList(wishes).contains(conflict.wish)) {
        return false;
      }
      leaveLine(waiter);
      join(waiter, line);
      return true;
    }
    Conflict.OfRow.Key key = conflict instanceof Conflict.OfRow row ? row.key : null;
    if (waiter.line == null || waiter.ahead != null || !Objects.equals(key, waiter.line.key)) {
      leaveLine(waiter);
      join(waiter, key == null ? new Line(null) : rowLines.computeIfAbsent(key, Line::new));
    }
    return waiter.ahead != null || watch(waiter, conflict);
  }

  private static void join(Waiter waiter, Line line) {
    waiter.line = line;
    waiter.ahead = line.last;
    if (line.last == null) {
      line.first = waiter;
    } else {
      line.last.behind = waiter;
    }
    line.last = waiter;
  }

  private void leaveLine(Waiter waiter) {
    Line line = waiter.line;
    if (line == null) {
      return;
    }
    Waiter ahead = waiter.ahead;
    Waiter behind = waiter.behind;
    waiter.line = null;
    waiter.ahead = null;
    waiter.behind = null;
    if (behind == null) {
      line.last = ahead;
    } else {
      behind.ahead = ahead;
    }
    if (ahead != null) {
      ahead.behind = behind;
      return;
    }
    line.first = behind;
    if (behind == null) {
      rowLines.remove(line.key);
      return;
    }
    Conflict awaited = behind.conflict;
    if (awaited == null || !watch(behind, awaited)) {
      behind.wake();
    }
  }

  /** Has a waiter woken when one who is in its way lets go. Returns false if nobody is. */
  private static boolean watch(Waiter waiter, Conflict conflict) {
    // This marks the blocker and then looks again; a blocker lets go and then looks at its mark.
    for (List<Claimant> blockers = conflict.blockers(); !blockers.isEmpty(); ) {
      Claimant blocker = blockers.get(0);
      blocker.waiter.watched = true;
      blockers = conflict.blockers();
      if (blockers.contains(blocker)) {
        blocker.waiter.watchers.add(waiter);
        waiter.watching = blocker.waiter;
        return true;
      }
    }
    return false;
  }

  private static void unwatch(Waiter waiter) {
    if (waiter.watching != null) {
      waiter.watching.watchers.remove(waiter);
      waiter.watching = null;
    }
  }

  private void wish(Waiter waiter, Conflict conflict) {
    boolean due =
        conflict instanceof Conflict.OfRow
            ? waiter.ahead == null
                && waiter.conflicts > 1
                && System.nanoTime() - waiter.sinceNanos > PATIENCE_NANOS
            : !(conflict instanceof Conflict.OfWish);
    if (due
        && (wishes.length < MOST_WISHES || conflict.wish.isToAlter())
        && !Arrays.asList(wishes).contains(conflict.wish)) {
      wishes = ObjectArrays.concat(wishes, conflict.wish);
    }
  }

  /**
   * Dooms the youngest transaction of one cycle through a waiter. Returns false if there is none.
   */
  private static boolean breakCycle(Waiter start) {
    Map<Waiter, Waiter> reachedFrom = new HashMap<>();
    Deque<Waiter> unvisited = new ArrayDeque<>(List.of(start));
    while (!unvisited.isEmpty()) {
      Waiter waiter = unvisited.remove();
      Conflict conflict = waiter.conflict;
      for (Claimant blocker :
          conflict == null || waiter.doomed ? List.<Claimant>of() : conflict.blockers()) {
        if (blocker.waiter.equals(start)) {
          Waiter youngest = waiter;
          for (Waiter each = waiter; each != null; each = reachedFrom.get(each)) {
            youngest =
                each.claimant.beganNanos - youngest.claimant.beganNanos > 0 ? each : youngest;
          }
          youngest.doomed = true;
          youngest.wake();
          return true;
        } else if (reachedFrom.putIfAbsent(blocker.waiter, waiter) == null) {
          unvisited.add(blocker.waiter);
        }
      }
    }
    return false;
  }

  private static long lockNanos(Call call) {
    long asked = call.options().lockWaitMillis();
    return TimeUnit.MILLISECONDS.toNanos(asked < 0 ? call.caller().lockTimeoutMillis() : asked);
  }

  private static DbException timeout(Conflict conflict, long waitedNanos) {
    return SqlState.LOCK_TIMEOUT.error(
        "Waited %d ms for table %s, where another transaction holds keys; see lockTimeout"
            .formatted(
                TimeUnit.NANOSECONDS.toMillis(waitedNanos), conflict.wish.table().spec().name()));
  }

  private void park(Waiter waiter, Conflict conflict, Call call, long startNanos, boolean spins) {
    long lockNanos = lockNanos(call);
    long mostNanos =
        call.options().timeoutMillis() == 0 ? lockNanos : Math.min(lockNanos, call.timeoutNanos());
    long spinUntil = startNanos + (spins ? SPIN_NANOS : 0);

    while (true) {
      long now = System.nanoTime();
      long waited = waiter.waitedNanos + now - startNanos;
      if (waiter.doomed) {
        throw conflict.deadlock();
      } else if (waited >= lockNanos) {
        throw timeout(conflict, waited);
      } else if (waited >= mostNanos) {
        throw SqlState.CANCELLED.error("The statement was cancelled by its query timeout");
      } else if (waiter.woken) {
        return;
      } else if (Thread.currentThread().isInterrupted()) {
        throw SqlState.CANCELLED.error("The thread was interrupted; the statement did not run");
      }
      call.checkWanted();
      if (now - spinUntil < 0) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(this, mostNanos - waited);
      }
    }
  }

  /** Notes that a claimant's call has ended, whether or not it has waited. */
  public void leave(Claimant claimant) {
    Waiter waiter = claimant.waiter;
    if (waiter.conflicts == 0) {
      return;
    }
    lock.lock();
    try {
      unwatch(waiter);
      if (wishes.length > 0) {
        wishes =
            Arrays.stream(wishes)
                .filter(wish -> !wish.owner().equals(claimant))
                .toArray(Wish[]::new);
      }
      leaveLine(waiter);
      waiters.remove(waiter);
      waiter.conflicts = 0;
      waiter.doomed = false;
      waiter.thread = null;
    } finally {
      lock.unlock();
    }
  }

  /** Notes that a claimant has let go of something. */
  void released(Claimant claimant) {
    VarHandle.fullFence();
    Waiter holder = claimant.waiter;
    if (!holder.watched) {
      return;
    }
    List<Waiter> woken;
    lock.lock();
    try {
      woken = List.copyOf(holder.watchers);
      for (Waiter watcher : woken) {
        watcher.watching = null;
        watcher.woken = true;
      }
      holder.watchers.clear();
      holder.watched = false;
    } finally {
      lock.unlock();
    }
    woken.forEach(watcher -> LockSupport.unpark(watcher.thread));
  }

  /** Has a claimant's call, if it waits, see whether it is still wanted. */
  public void nudge(Claimant claimant) {
    LockSupport.unpark(claimant.waiter.thread);
  }

  public void nudgeAll() {
    snapshot().forEach(waiter -> nudge(waiter.claimant));
  }

  private List<Waiter> snapshot() {
    lock.lock();
    try {
      return List.copyOf(waiters);
    } finally {
      lock.unlock();
    }
  }

  /** How many calls wait, or have been woken and not ended. */
  public int count() {
    return snapshot().size();
  }

  /** The sessions that wait for each claimant. */
  ListMultimap<Claimant, Long> blockedSessions() {
    ListMultimap<Claimant, Long> blocked = ArrayListMultimap.create();
    for (Waiter waiter : snapshot()) {
      Conflict conflict = waiter.conflict;
      if (conflict != null) {
        conflict.blockers().stream()
            .distinct()
            .forEach(blocker -> blocked.put(blocker, waiter.claimant.session));
      }
    }
    return blocked;
  }
}
