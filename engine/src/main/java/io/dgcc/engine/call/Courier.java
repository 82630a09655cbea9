package io.dgcc.engine.call;

import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Answers calls. Callbacks start in the order in which their calls were given here, on one thread
 * of the courier's own. If one blocks, a fresh thread takes over the rest, so user code can stall
 * neither the engine nor other answers.
 */
public final class Courier {
  private static final int MOST_UNDELIVERED = 1 << 17;
  private static final long WAIT_NANOS = 1_000_000;

  /** Checks for which a callback may be at work before it is taken to be blocked in I/O. */
  private static final int BUSY_CHECKS = 50;

  private final ExecutorService runners;
  private final Watch watch;

  // This object's monitor guards these.
  private final ArrayDeque<Delivery> parcels = new ArrayDeque<>();
  private int undelivered;
  private volatile boolean behind;
  private volatile @Nullable Runner runner;
  private long watchedProgress;
  private int stuckChecks;

  /** Callbacks to start in order. */
  public interface Delivery {
    int size();

    void deliver(int place);
  }

  public Courier(Threads threads) {
    runners = threads.pool("callback");
    watch = new Watch(threads.named("callback-watch"), this::replaceIfStuck);
  }

  /**
   * Answers calls that have ended. It runs no user code and does not wait. One connection's calls
   * must not be given from two threads at once.
   */
  public void answer(List<Call> calls) {
    // A large commit's calls have left the cache, so in the usual case they are visited only once.
    Answers answers = null;
    boolean oneCaller = true;
    for (int i = 0; i < calls.size(); i++) {
      Call call = calls.get(i);
      call.recordLatency();
      oneCaller &= call.caller().equals(calls.get(0).caller());
      Recipient recipient = call.recipient();
      if (recipient != null) {
        answers = answers == null ? new Answers(calls.size() - i) : answers;
        answers.add(call, recipient);
      }
    }

    if (answers == null) {
      tellCallers(calls, oneCaller);
    } else {
      deliver(calls, oneCaller, answers);
    }
    if (answers == null || answers.size() < calls.size()) {
      for (int i = 0; i < calls.size(); i++) {
        if (calls.get(i).recipient() == null) {
          calls.get(i).moveTo(CallState.ANSWERED);
        }
      }
    }
  }

  private static void tellCallers(List<Call> calls, boolean oneCaller) {
    if (oneCaller && !calls.isEmpty()) {
      calls.get(0).caller().answered(calls.size());
      return;
    }

    int run = 0;
    for (int i = 0; i < calls.size(); i++) {
      run++;
      if (i + 1 == calls.size() || !calls.get(i + 1).caller().equals(calls.get(i).caller())) {
        calls.get(i).caller().answered(run);
        run = 0;
      }
    }
  }

  /** Runs callbacks that belong to no call of this engine, as the answers from a server do. */
  public void deliver(Delivery parcel) {
    deliver(List.of(), false, parcel);
  }

  private void deliver(List<Call> calls, boolean oneCaller, Delivery parcel) {
    Runner started = null;
    synchronized (this) {
      // A caller that has been told may have its next call answered from another thread at once.
      tellCallers(calls, oneCaller);
      parcels.add(parcel);
      count(parcel.size());
      if (runner == null) {
        started = new Runner(0);
        runner = started;
      }
    }
    if (started != null) {
      runners.execute(started);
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
  public void awaitRoom() {
    while (behind && !isRunner() && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(WAIT_NANOS);
    }
  }

  private boolean isRunner() {
    Runner current = runner;
    return current != null && Thread.currentThread().equals(current.thread);
  }

  /** One thread's spell of running callbacks, from a place in the first parcel on. */
  private final class Runner implements Runnable {
    private static final int REPLACED = -1;

    /** The next place in the first parcel. A runner that has been replaced can take no other. */
    private final AtomicInteger next;

    private volatile @Nullable Thread thread;
    private long parcelsDone;

    Runner(int first) {
      next = new AtomicInteger(first);
    }

    @Override
    public void run() {
      thread = Thread.currentThread();
      for (Delivery answers = parcel(false); answers != null; answers = parcel(true)) {
        for (int i = next.get();
            i != REPLACED && i < answers.size() && next.compareAndSet(i, i + 1);
            i++) {
          answers.deliver(i);
        }
      }
    }

    private @Nullable Delivery parcel(boolean afterOne) {
      synchronized (Courier.this) {
        if (next.get() == REPLACED) {
          return null;
        } else if (afterOne) {
          count(-parcels.remove().size());
          parcelsDone++;
          next.set(0);
        }
        if (parcels.isEmpty()) {
          runner = null;
        }
        return parcels.peek();
      }
    }

    long progress() {
      return (parcelsDone << Integer.SIZE | next.get()) ^ (long) hashCode() << Short.SIZE;
    }

    /** A thread that has only lost its core must not be overtaken. */
    boolean isStuck(int checks) {
      Thread known = thread;
      return known != null
          && checks
              >= (known.getState() == Thread.State.RUNNABLE
                      || known.getState() == Thread.State.BLOCKED
                  ? BUSY_CHECKS
                  : 1);
    }
  }

  private synchronized boolean replaceIfStuck() {
    Runner current = runner;
    if (current == null) {
      return false;
    }
    long progress = current.progress();
    stuckChecks = progress == watchedProgress ? stuckChecks + 1 : 0;
    watchedProgress = progress;
    if (current.isStuck(stuckChecks)) {
      Runner fresh = new Runner(current.next.getAndSet(Runner.REPLACED));
      runner = fresh;
      runners.execute(fresh);
    }
    return true;
  }

  public void close() {
    runners.shutdown();
    watch.close();
  }
}
