package io.dgcc.engine.schedule;

import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Answers calls. Callbacks run in order on one thread of the courier's own. If one blocks, a fresh
 * thread takes over the rest, so user code can stall neither the engine nor other answers.
 */
final class Courier {
  private record Parcel(List<Call> calls, AtomicInteger taken) {}

  private static final int MOST_UNDELIVERED = 1 << 17;
  private static final long WAIT_NANOS = 1_000_000;

  private final ExecutorService runners;
  private final Watch watch;
  private final ArrayDeque<Parcel> parcels = new ArrayDeque<>();
  private int undelivered;
  private volatile boolean behind;
  private volatile @Nullable Thread runner;
  private boolean running;
  private int generation;
  private @Nullable Parcel watched;
  private int watchedTaken;

  Courier(Threads threads) {
    runners =
        new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            5,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            threads.named("callback"),
            (late, closed) -> threads.named("callback").newThread(late).start());
    watch = new Watch(threads.named("callback-watch"), this::replaceIfStuck);
  }

  /** Answers calls that have ended. It runs no user code and does not wait. */
  void answer(List<Call> calls) {
    boolean callbacks = false;
    int run = 0;
    for (int i = 0; i < calls.size(); i++) {
      Call call = calls.get(i);
      callbacks |= call.callback != null;
      if (call.timedWeight > 0 && call.tally != null) {
        call.tally.timed(System.nanoTime() - call.submittedNanos, call.timedWeight);
      }
      run++;
      if (i + 1 == calls.size() || !calls.get(i + 1).session().equals(call.session())) {
        call.session().answered(run);
        run = 0;
      }
    }
    for (int i = 0; i < calls.size(); i++) {
      if (calls.get(i).callback == null) {
        calls.get(i).answer();
      }
    }
    if (callbacks) {
      deliver(new Parcel(calls, new AtomicInteger()));
    }
  }

  private void deliver(Parcel parcel) {
    int mine;
    synchronized (this) {
      parcels.add(parcel);
      count(parcel.calls.size());
      mine = running ? 0 : ++generation;
      running = true;
    }
    if (mine != 0) {
      runners.execute(() -> drain(mine));
    }
    watch.request();
  }

  private void count(int calls) {
    undelivered += calls;
    if (behind != undelivered > MOST_UNDELIVERED) {
      behind = undelivered > MOST_UNDELIVERED;
    }
  }

  /** Holds a submitter back while the callbacks are far behind, unless it is one of them. */
  void awaitRoom() {
    while (behind
        && !Thread.currentThread().equals(runner)
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(WAIT_NANOS);
    }
  }

  private void drain(int mine) {
    runner = Thread.currentThread();
    for (Parcel parcel = next(mine); parcel != null; parcel = next(mine)) {
      List<Call> calls = parcel.calls;
      for (int i; (i = parcel.taken.getAndIncrement()) < calls.size(); ) {
        Call call = calls.get(i);
        if (call.callback != null) {
          call.callback.accept(call);
        }
      }
    }
  }

  private synchronized @Nullable Parcel next(int mine) {
    if (mine != generation) {
      return null;
    }
    Parcel parcel = firstUndelivered();
    running = parcel != null;
    return parcel;
  }

  private @Nullable Parcel firstUndelivered() {
    while (!parcels.isEmpty() && parcels.peek().taken.get() >= parcels.peek().calls.size()) {
      count(-parcels.remove().calls.size());
    }
    return parcels.peek();
  }

  @SuppressWarnings("ReferenceEquality") // The same parcel, not an equal one.
  private synchronized boolean replaceIfStuck() {
    Parcel first = firstUndelivered();
    int taken = first == null ? 0 : first.taken.get();
    if (first != null && first == watched && taken == watchedTaken) {
      int mine = ++generation;
      runners.execute(() -> drain(mine));
    }
    watched = first;
    watchedTaken = taken;
    return first != null;
  }

  void close() {
    runners.shutdown();
    watch.close();
  }
}
