package io.dgcc.engine.query.batch;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.expr.ForkContext;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.IdleCores;
import io.dgcc.engine.vector.Abandon;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.SnapshotView;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The helpers of one {@link Conveyor}, and the jobs that nobody has taken yet. Each helper has a
 * fork of the caller's frame. None reads a row after {@link #dismiss}, since the snapshot may then
 * close.
 */
final class Helpers {
  /** Waking a thread takes about this long, so a shorter run gains nothing by it. */
  private static final long WORTH_HELP_NANOS = 100_000;

  /** One thread consumes for all, and cannot keep up with more. */
  private static final int MOST_HELPERS = 7;

  private static final int SPINS = 2_000;
  private static final long PAUSE_NANOS = 50_000;
  private static final int IDLE_PAUSES = 10;

  /** A task. Each way to run it returns whether to go on. */
  interface Job {
    boolean runForCaller();

    /** Never throws. */
    boolean runForHelper(Frame frame);
  }

  private final Frame frame;
  private final long beganNanos = System.nanoTime();
  private final ConcurrentLinkedQueue<Job> jobs = new ConcurrentLinkedQueue<>();
  private final AtomicInteger count = new AtomicInteger();
  private final AtomicInteger working = new AtomicInteger();
  private volatile boolean dismissed;
  private boolean entered;

  Helpers(Frame frame) {
    this.frame = frame;
  }

  int size() {
    return count.get();
  }

  /** Takes on a helper if that is worth it and a core is idle. Returns whether there is any. */
  boolean recruit() {
    IdleCores cores = frame.cores;
    if (cores == null || System.nanoTime() - beganNanos < WORTH_HELP_NANOS) {
      return false;
    }
    if (!frame.ahead().holdCore(true)) {
      entered = true;
      cores.enter();
    }
    if (frame.ahead().mayHaveHelpers() && size() < MOST_HELPERS && cores.hasIdle()) {
      SnapshotView view = frame.ahead().view().copy();
      RowWriter rows = new RowWriter(RowStore.ANY_WORKER);
      rows.viewThrough(view);
      Frame fork = frame.fork(rows, new ForkContext(view, this::checkWanted, false));
      fork.ahead().holdCore(true);
      count.incrementAndGet();
      if (!cores.tryStart(() -> help(fork, cores))) {
        count.decrementAndGet();
      }
    }
    return size() > 0;
  }

  void offer(Job job) {
    jobs.add(job);
  }

  @Nullable Job take() {
    return jobs.poll();
  }

  private void checkWanted() {
    if (dismissed) {
      throw new Abandon();
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Nothing depends on what the yield does.
  private void help(Frame fork, IdleCores cores) {
    for (int waits = 0; waits < SPINS + IDLE_PAUSES && !dismissed; waits++) {
      if (jobs.isEmpty()) {
        pause(waits);
      } else if (cores.isCrowded() || !work(fork)) {
        break;
      } else {
        waits = 0;
        // If it must share its core, it had better lose it now than while the caller waits for a
        // job.
        Thread.yield();
      }
    }
    count.decrementAndGet();
  }

  private boolean work(Frame fork) {
    // The caller dismisses and then reads the count; this does the reverse, so one sees the other.
    working.incrementAndGet();
    try {
      Job job = dismissed ? null : jobs.poll();
      return job == null || job.runForHelper(fork);
    } finally {
      working.decrementAndGet();
    }
  }

  void dismiss() {
    dismissed = true;
    for (int waits = 0; working.get() > 0; waits++) {
      pause(waits);
    }
    if (entered) {
      frame.ahead().holdCore(false);
      requireNonNull(frame.cores).leave();
    }
  }

  /** Waits a moment, after so many waits in a row. Returns whether it slept. */
  @CanIgnoreReturnValue
  static boolean pause(int waits) {
    if (waits >= 0 && waits < SPINS) {
      Thread.onSpinWait();
      return false;
    }
    LockSupport.parkNanos(PAUSE_NANOS);
    return true;
  }
}
