package io.dgcc.engine.graph;

import io.dgcc.engine.program.Workbench;
import io.dgcc.storage.table.History;
import io.dgcc.storage.table.HotSums;
import io.dgcc.storage.table.RowWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One execution of a {@link Graph}. One thread {@link #lead}s it, and any others may {@link #help}.
 *
 * <p>Each task counts the tasks that it still waits for. The worker that ends the last of them
 * publishes their writes with that step, and takes the task itself, since its rows are in that
 * worker's cache. Other tasks that become ready wait for a free worker, the lowest first. So a
 * worker that loses its core holds up only what depends on its task. One that finds nothing ready
 * soon gives up its own core, which lets the other have it.
 */
public final class GraphRun {
  private static final int NONE = ReadyTasks.NONE;
  private static final int SPINS = 600;

  final Graph graph;

  /** The value that was drawn for each piece that has one. */
  final long[] drawn;

  /** Which calls have failed, as their own objects would tell far more slowly. */
  final boolean[] failed;

  /** Each worker's sums, if the graph has any. */
  final List<HotSums> sums;

  /** Set by the {@link Chore.Recall}, which the late readers follow. */
  @Nullable History history;

  private final Tasks tasks;
  private final Workbench[] benches;
  private final @Nullable PieceRunner[] runners;
  private final Runnable invitation;
  private final AtomicIntegerArray waiting;
  private final ReadyTasks ready;
  private final Queue<Runnable> lessons = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Thread parkedLeader;
  private volatile boolean helperLeft;
  private volatile boolean abandoned;
  private volatile boolean ended;

  /**
   * Prepares a run in which worker {@code w} uses {@code benches[w]}. The invitation is run when
   * there is work again after {@link #wantsHelp} has said no.
   */
  public GraphRun(Graph graph, Workbench[] benches, Runnable invitation) {
    this.graph = graph;
    this.tasks = graph.tasks;
    this.benches = benches;
    this.invitation = invitation;
    runners = new PieceRunner[benches.length];
    failed = new boolean[graph.pieces.calls.size()];
    drawn = new long[graph.pieces.reserves ? graph.pieces.size : 0];
    sums =
        Stream.generate(() -> new HotSums(graph.additions.count, graph.additions.listed))
            .limit(graph.additions.count == 0 ? 0 : benches.length)
            .toList();
    waiting = new AtomicIntegerArray(tasks.predecessors);
    ready = new ReadyTasks(tasks.count);
    for (int task = 0; task < tasks.count; task++) {
      if (tasks.predecessors[task] == 0) {
        ready.add(task);
      }
    }
  }

  /**
   * Runs the graph and gives each call its outcome. If the calls must run serially instead, this
   * undoes them all and returns false. That is also so if their result is not {@code acceptable}.
   */
  public boolean lead(int worker, BooleanSupplier acceptable) {
    for (help(worker); !ended; help(worker)) {
      parkedLeader = Thread.currentThread();
      if (!ended && ready.isEmpty()) {
        LockSupport.park(this);
        Thread.interrupted();
      }
      parkedLeader = null;
    }
    return end(acceptable);
  }

  /** As {@link #lead} with no help, noting each vertex's nanoseconds. */
  public boolean leadTimed(int worker, long[] nanos) {
    for (int task = 0; task < tasks.count; task++) {
      runner(worker).run(task, nanos);
    }
    return end(() -> true);
  }

  /** Takes tasks until none has been ready for a moment. */
  public void help(int worker) {
    for (int spins = 0; spins < SPINS && !ended; spins++) {
      for (int task = ready.take(); task != NONE; task = finish(task)) {
        spins = 0;
        try {
          runner(worker).run(task);
        } catch (RuntimeException | Error outsideAnyCall) {
          // Such as a full heap, or a held row in a fold. The serial run meets it inside a call.
          abandoned = true;
        }
      }
      Thread.onSpinWait();
    }
  }

  /** Whether a task is ready. If not, the invitation comes when one is. */
  public boolean wantsHelp() {
    if (!helperLeft && ready.isEmpty()) {
      helperLeft = true;
    }
    return !ready.isEmpty();
  }

  /** Ends a task, and returns the most urgent of those that waited only for it. */
  private int finish(int task) {
    int kept = NONE;
    for (int edge = tasks.successorStarts[task]; edge < tasks.successorStarts[task + 1]; edge++) {
      int next = tasks.successors.items[edge];
      if (tasks.predecessors[next] > 1 && waiting.decrementAndGet(next) > 0) {
        continue;
      }
      if (next == tasks.count) {
        ended = true;
        LockSupport.unpark(parkedLeader);
      } else if (kept == NONE) {
        kept = next;
      } else {
        offer(Math.max(kept, next));
        kept = Math.min(kept, next);
      }
    }
    return kept;
  }

  private void offer(int task) {
    ready.add(task);
    Thread leader = parkedLeader;
    if (leader != null) {
      parkedLeader = null;
      LockSupport.unpark(leader);
    } else if (helperLeft) {
      helperLeft = false;
      invitation.run();
    }
  }

  private PieceRunner runner(int worker) {
    PieceRunner runner = runners[worker];
    if (runner == null) {
      runner = new PieceRunner(this, benches[worker], sums.isEmpty() ? null : sums.get(worker));
      runners[worker] = runner;
    }
    return runner;
  }

  boolean isAbandoned() {
    return abandoned;
  }

  void abandon() {
    abandoned = true;
  }

  /** Gives the run up, and has the leader teach a procedure's chopping how to avoid that. */
  void abandon(Runnable lesson) {
    abandoned = true;
    lessons.add(lesson);
  }

  private boolean end(BooleanSupplier acceptable) {
    for (Workbench bench : benches) {
      bench.rows().sumIn(null);
      bench.rest();
    }
    if (abandoned || !acceptable.getAsBoolean()) {
      backwards((vertex, rows, from, to) -> rows.undo(from, to));
      lessons.forEach(Runnable::run);
      return false;
    }
    graph.pieces.finishCutCalls();
    return true;
  }

  /** Hears of the undo records of one vertex. */
  interface Changes {
    void accept(int vertex, RowWriter rows, int from, int to);
  }

  /** Goes through what the vertices have changed, each before those that it followed. */
  void backwards(Changes listener) {
    @Nullable PieceRunner[] owners = new PieceRunner[tasks.order.length];
    int[] places = new int[owners.length];
    for (PieceRunner runner : runners) {
      for (int at = 0; runner != null && at < runner.spans.size; at += PieceRunner.SPAN) {
        owners[runner.spans.items[at]] = runner;
        places[runner.spans.items[at]] = at;
      }
    }
    for (int rank = owners.length - 1; rank >= 0; rank--) {
      int vertex = tasks.order[rank];
      PieceRunner owner = owners[vertex];
      if (owner != null) {
        int[] spans = owner.spans.items;
        listener.accept(vertex, owner.rows, spans[places[vertex] + 1], spans[places[vertex] + 2]);
      }
    }
  }

  /** How many threads ran tasks. */
  public int workersUsed() {
    return (int) Arrays.stream(runners).filter(Objects::nonNull).count();
  }
}
