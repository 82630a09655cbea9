package io.dgcc.engine.schedule;

import com.google.common.base.Throwables;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallNumbers;
import io.dgcc.engine.call.Parcel;
import io.dgcc.engine.call.Recipient;
import io.dgcc.engine.call.Threads;
import io.dgcc.engine.graph.GraphRun;
import io.dgcc.engine.program.Interruption;
import java.util.ArrayDeque;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The fixed pool of workers, and the batches on their way through it: queued, being built, ready,
 * running. A worker does the most urgent thing there is: help the running graph, lead the oldest
 * batch, or take and build a new one. So building fills the moments at which a graph is narrow, or
 * is being committed. Idle workers are parked.
 *
 * <p>This object's monitor guards every field that is not volatile.
 */
final class Pipeline {
  private static final int IDLE_SPINS = 2_000;
  private static final int MOST_BATCHES_AHEAD = 4;

  private final int workers;
  private final Tuner tuner;

  private final CallNumbers numbers;
  private final ThreadFactory threads;
  private final Supplier<GraphMaker> makers;
  private final ObjIntConsumer<Batch> leader;
  private final Initiator initiator = new Initiator();
  private final ArrayDeque<Batch> batches = new ArrayDeque<>();
  private final ArrayDeque<Thread> sleepers = new ArrayDeque<>();
  private int started;

  private boolean leading;
  private boolean closed;
  private volatile boolean hasCalls;
  private volatile boolean hasGraphs;

  /**
   * Whether calls have been gathered since a worker last slept. The next will be a while, so none
   * spins.
   */
  private volatile boolean inBursts;

  private int graphs;
  private volatile @Nullable GraphRun running;
  private long lastEndNanos = System.nanoTime();

  Pipeline(
      EngineSettings settings,
      Tuner tuner,
      CallNumbers numbers,
      Threads threads,
      Supplier<GraphMaker> makers,
      ObjIntConsumer<Batch> leader) {
    this.workers = settings.activeWorkers();
    this.tuner = tuner;

    this.numbers = numbers;
    this.threads = threads.named("worker");
    this.makers = makers;
    this.leader = leader;
  }

  /**
   * Queues a call for which no worker is woken before {@link #dispatch}, unless the pipeline is
   * closed.
   */
  synchronized boolean gather(Call call) {
    if (!closed) {
      initiator.parcelFor(call.caller().priority()).add(call);
      count();
      inBursts = true;
    }
    return !closed;
  }

  void dispatch() {
    Thread sleeper;
    synchronized (this) {
      sleeper = hasCalls && !closed && started == sleepers.size() ? rouse() : null;
    }
    LockSupport.unpark(sleeper);
  }

  /** Queues a call, unless the pipeline is closed. */
  boolean add(Call call) {
    Thread sleeper;
    synchronized (this) {
      if (closed) {
        return false;
      }
      initiator.parcelFor(call.caller().priority()).add(call);
      sleeper = added();
    }
    LockSupport.unpark(sleeper);
    return true;
  }

  /** The same for a call that a worker will make from these parts. */
  boolean add(
      Parcel.Route route,
      @Nullable Object[] arguments,
      @Nullable Object[] inputs,
      Recipient recipient) {
    Thread sleeper;
    synchronized (this) {
      if (closed) {
        return false;
      }
      initiator.parcelFor(route.caller().priority()).add(route, arguments, inputs, recipient);
      sleeper = added();
    }
    LockSupport.unpark(sleeper);
    return true;
  }

  /** Counts a new call, and returns the worker to unpark for it, if any. */
  private @Nullable Thread added() {
    count();
    return started == sleepers.size() ? rouse() : null;
  }

  private void count() {
    initiator.added();
    if (initiator.size() == 1) {
      hasCalls = true;
    }
  }

  /** A worker to unpark, or null if a new one was started or all are awake. */
  private @Nullable Thread rouse() {
    if (sleepers.isEmpty() && started < workers) {
      int worker = started++;
      threads.newThread(() -> work(worker)).start();
    }
    return sleepers.pollLast();
  }

  private synchronized void rouseAll() {
    while (!sleepers.isEmpty() || (started < workers && !closed)) {
      LockSupport.unpark(rouse());
    }
  }

  boolean hasCalls() {
    return hasCalls;
  }

  /** Whether a batch that wants a graph has been taken and has not ended. */
  boolean hasGraphs() {
    return hasGraphs;
  }

  /** Invites the other workers to help with a graph, or ends the invitation. */
  void offer(@Nullable GraphRun run) {
    running = run;
    if (run != null && (run.wantsHelp() || hasCalls)) {
      rouseAll();
    }
  }

  /** Wakes one more worker for the running graph. */
  void invite() {
    Thread sleeper;
    synchronized (this) {
      sleeper = closed && sleepers.isEmpty() ? null : rouse();
    }
    LockSupport.unpark(sleeper);
  }

  private void work(int worker) {
    GraphMaker maker = makers.get();
    int idle = 0;
    while (true) {
      if (workOnce(worker, maker, idle == 0)) {
        idle = 0;
      } else if (idle < IDLE_SPINS && (hasGraphs || !(hasCalls || inBursts))) {
        idle += pause();
      } else if (sleep()) {
        idle = 0;
      } else {
        return;
      }
    }
  }

  /** Returns false if there was nothing to do. A sleeping worker's stack must hold no batch. */
  private boolean workOnce(int worker, GraphMaker maker, boolean wasBusy) {
    GraphRun run = runToHelp();
    if (run != null) {
      run.help(worker);
      return true;
    }

    Batch batch = wasBusy || hasCalls || hasGraphs ? next() : null;
    if (batch == null) {
      return false;
    } else if (batch.led) {
      lead(batch, worker);
    } else {
      build(batch, maker);
    }
    return true;
  }

  private @Nullable GraphRun runToHelp() {
    GraphRun run = running;
    return run != null && run.wantsHelp() ? run : null;
  }

  /** Spins for a moment without touching the monitor that submitters need. */
  private static int pause() {
    int spins = 50;
    for (int spin = 0; spin < spins; spin++) {
      Thread.onSpinWait();
    }
    return spins;
  }

  /** A batch to lead if it is ready, or else to build. */
  private synchronized @Nullable Batch next() {
    if (!canLead() && canTake()) {
      int size = Math.min(initiator.size(), tuner.batchLimit());
      Batch taken = new Batch(initiator.take(size), size, tuner.wantsGraph(size), numbers);
      hasCalls = initiator.size() > 0;
      batches.add(taken);
      if (taken.wantsGraph()) {
        hasGraphs = ++graphs > 0;
        return taken;
      }
    }
    if (!canLead()) {
      return null;
    }
    leading = true;
    batches.element().led = true;
    return batches.remove();
  }

  private boolean canLead() {
    return !leading && !batches.isEmpty() && batches.element().ready;
  }

  /** A batch is taken ahead of its turn only to build its graph, and only if it is nearly full. */
  private boolean canTake() {
    int queued = initiator.size();
    if (!leading && batches.isEmpty()) {
      return queued > 0;
    }
    return queued > tuner.batchLimit() / 2
        && tuner.wantsGraph(Math.min(queued, tuner.batchLimit()))
        && batches.size() < (workers == 1 ? 0 : Math.min(MOST_BATCHES_AHEAD, workers));
  }

  private void build(Batch batch, GraphMaker maker) {
    try {
      maker.build(batch);
    } catch (Interruption.NeedsOrder rare) {
      // The calls run serially.
    } catch (RuntimeException | Error unbuilt) {
      // Without a graph the calls run serially, and the one at fault meets its failure there.
      assert !(unbuilt instanceof RuntimeException) : Throwables.getStackTraceAsString(unbuilt);
    } finally {
      synchronized (this) {
        batch.ready = true;
      }
    }
  }

  private void lead(Batch batch, int worker) {
    leader.accept(batch, worker);
    long now = System.nanoTime();
    synchronized (this) {
      long busyNanos = Math.min(now - lastEndNanos, now - batch.takenNanos);
      tuner.ran(batch.size, busyNanos, now - lastEndNanos - busyNanos);
      lastEndNanos = now;
      leading = false;
      if (batch.wantsGraph()) {
        hasGraphs = --graphs > 0;
      }
    }
  }

  /** Parks until there is work. Returns false if the worker must end. */
  private boolean sleep() {
    Thread self = Thread.currentThread();
    synchronized (this) {
      if (canLead() || canTake() || runToHelp() != null) {
        return true;
      }
      if (closed) {
        notifyAll();
        return false;
      }
      sleepers.add(self);
      inBursts = false;
    }
    do {
      LockSupport.park(this);
      Thread.interrupted();
    } while (isAsleep(self));
    return true;
  }

  private synchronized boolean isAsleep(Thread worker) {
    return sleepers.contains(worker);
  }

  /** Takes no more calls, and waits until those that are queued have had their turn. */
  synchronized void close() {
    closed = true;
    rouseAll();
    boolean interrupted = false;
    while (leading || !batches.isEmpty() || initiator.size() > 0) {
      try {
        wait();
      } catch (InterruptedException kept) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
