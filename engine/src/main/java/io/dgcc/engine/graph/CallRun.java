package io.dgcc.engine.graph;

import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Workbench;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Prefetcher;
import io.dgcc.storage.table.RowWriter;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One execution of a {@link CallGraph}. Each worker takes the next vertex, fetches its rows, waits
 * for the unfinished vertices that it must follow, and runs it. So even a chain of calls overlaps
 * its waits for memory.
 *
 * <p>All that the workers share is one word: the number of vertices taken in its high half, and in
 * its low half a bit for each unfinished one, the lowest for the latest. One atomic step ends a
 * vertex, publishes its writes, and takes the next.
 */
final class CallRun implements Graph.Run {
  private static final boolean GUARDED = CallRun.class.desiredAssertionStatus();
  private static final int NONE = -1;

  /** The word is in the middle of an array, where it has a cache line to itself. */
  private static final int STATE = 16;

  private final CallGraph graph;
  private final Workbench[] benches;
  private final @Nullable Runner[] runners;
  private final AtomicLongArray shared = new AtomicLongArray(2 * STATE);
  private volatile boolean abandoned;

  /**
   * Counts the long waits. Helpers leave when it moves, since there are more threads than cores.
   */
  private final AtomicInteger stalls = new AtomicInteger();

  CallRun(CallGraph graph, Workbench[] benches) {
    this.graph = graph;
    this.benches = benches;
    this.runners = new Runner[benches.length];
  }

  @Override
  public boolean lead(int worker, BooleanSupplier acceptable) {
    try {
      runner(worker).work(false);
    } finally {
      for (int round = 0; (int) shared.get(STATE) != 0; ) {
        round = Backoff.pause(round);
      }
    }
    abandoned = abandoned || !acceptable.getAsBoolean();
    for (int vertex = graph.vertexCount - 1; abandoned && vertex >= 0; vertex--) {
      for (Runner runner : runners) {
        if (runner != null) {
          runner.undo(vertex);
        }
      }
    }
    return !abandoned;
  }

  @Override
  public void help(int worker) {
    runner(worker).work(true);
  }

  @Override
  public boolean wantsHelp() {
    return taken(shared.get(STATE)) < graph.vertexCount;
  }

  @Override
  public int workersUsed() {
    return (int)
        Arrays.stream(runners).filter(runner -> runner != null && runner.marks.size > 0).count();
  }

  private Runner runner(int worker) {
    Runner runner = runners[worker];
    if (runner == null) {
      runner = new Runner(benches[worker]);
      runners[worker] = runner;
    }
    return runner;
  }

  private static int taken(long state) {
    return (int) (state >>> Integer.SIZE);
  }

  private final class Runner {
    private final Workbench bench;
    private final RowWriter rows;
    private final Prefetcher prefetcher = new Prefetcher();

    /** Pairs of a vertex that this thread ran, and the undo mark at its start. */
    private final IntList marks = new IntList(graph.vertexCount);

    /** The shared word, as it was last seen. */
    private long state;

    private int undone;

    Runner(Workbench bench) {
      this.bench = bench;
      this.rows = bench.rows();
    }

    void work(boolean mayLeave) {
      int stallsBefore = stalls.get();
      for (int vertex = exchange(NONE, true); vertex != NONE; ) {
        try {
          run(vertex);
        } catch (RuntimeException | Error outsideAnyCall) {
          // Such as a full heap. The serial run meets it inside a call.
          abandoned = true;
        }
        vertex = exchange(vertex, !mayLeave || stalls.get() == stallsBefore);
      }
    }

    /** Ends a vertex, and takes the next if there is one and it is wanted. */
    private int exchange(int finished, boolean wantsMore) {
      int ending = finished;
      for (int round = 0; ; ) {
        int taken = taken(state);
        int unfinished = ending == NONE ? (int) state : (int) state & ~(1 << (taken - 1 - ending));
        boolean more = wantsMore && taken < graph.vertexCount;
        boolean takes = more && unfinished >= 0;
        long next =
            (long) (takes ? taken + 1 : taken) << Integer.SIZE
                | Integer.toUnsignedLong(takes ? unfinished << 1 | 1 : unfinished);
        // A stale guess fails, but brings the line with the right to write it.
        long seen = shared.compareAndExchange(STATE, state, next);
        if (seen != state) {
          state = seen;
          continue;
        }
        state = next;
        if (takes || !more) {
          return takes ? taken : NONE;
        }
        ending = NONE;
        while ((int) state < 0) {
          round = pause(round);
        }
      }
    }

    private int pause(int round) {
      int next = Backoff.pause(round);
      if (Backoff.isLong(next) && !Backoff.isLong(round)) {
        stalls.incrementAndGet();
      }
      state = shared.get(STATE);
      return next;
    }

    private void run(int vertex) {
      int from = graph.callStarts[vertex];
      int to = graph.callStarts[vertex + 1];
      graph.keys.addRows(graph.keyStarts[from], graph.keyStarts[to], prefetcher);
      for (int call = from; call < to; call++) {
        prefetcher.keep(graph.calls.get(call).touchInputs());
      }
      prefetcher.fetch();
      for (int round = 0;
          ((int) state >>> (taken(state) - 1 - vertex) & graph.edges[vertex]) != 0; ) {
        round = pause(round);
      }
      marks.add(vertex);
      marks.add(rows.mark());
      for (int call = from; call < to && !abandoned; call++) {
        run(graph.calls.get(call), call);
      }
    }

    private void run(Invocation call, int index) {
      if (call.failure() != null) {
        return;
      }
      if (GUARDED) {
        rows.guard(
            new DeclaredKeys(graph.keys, graph.keyStarts[index], graph.keyStarts[index + 1]));
      }
      int mark = rows.mark();
      long begun = bench.begin(call);
      try {
        call.run(bench.frame(rows, call, call.firstValues(), call.program().slotCount()));
        rows.review(mark);
        bench.succeeded(call, begun, mark);
      } catch (Interruption | Bailout later) {
        abandoned = true;
      } catch (RuntimeException | Error thrown) {
        rows.undo(mark, rows.mark());
        call.fail(Failures.of(thrown));
      } finally {
        if (GUARDED) {
          rows.guard(AccessGuard.NONE);
        }
      }
    }

    /** Undoes a vertex if this thread ran it. The later ones must be undone already. */
    void undo(int vertex) {
      if (left() > 0 && marks.items[left() - 2] == vertex) {
        rows.undo(marks.items[left() - 1], undone == 0 ? rows.mark() : marks.items[left() + 1]);
        undone += 2;
      }
    }

    private int left() {
      return marks.size - undone;
    }
  }
}
