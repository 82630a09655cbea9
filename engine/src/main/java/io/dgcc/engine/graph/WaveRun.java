package io.dgcc.engine.graph;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.PieceTemplate;
import io.dgcc.engine.program.Workbench;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One execution of a {@link PieceGraph}. One thread {@link #lead}s: it opens each wave and waits
 * for its end. Any others {@link #help} by taking pieces of the open wave. Pieces take no locks:
 * the writes of a wave are published by {@code done}, and to the next wave by {@code open}.
 */
public final class WaveRun implements Graph.Run {
  private static final int MOST_PIECES_AT_ONCE = 128;

  private final PieceGraph graph;
  private final Workbench[] benches;
  private final @Nullable PieceRunner[] runners;
  private final int smallWave;

  /** Where the last wave that is shared ends. */
  private final int sharedEnd;

  private final AtomicInteger next = new AtomicInteger();
  private final AtomicInteger done = new AtomicInteger();
  private final Queue<Runnable> lessons = new ConcurrentLinkedQueue<>();
  private volatile int open;
  private volatile boolean abandoned;
  private volatile boolean ended;

  /**
   * Prepares a run in which the leader alone takes waves of fewer than {@code smallWave} pieces.
   */
  public WaveRun(PieceGraph graph, Workbench[] benches, int smallWave) {
    this.graph = graph;
    this.benches = benches;
    this.runners = new PieceRunner[benches.length];
    this.smallWave = smallWave;
    int wave = graph.depth();
    while (wave > 0 && graph.width(wave) < smallWave) {
      wave--;
    }
    this.sharedEnd = graph.waveEnds[wave];
  }

  /** The run is given up if a call fails past its commit point. */
  @Override
  public boolean lead(int worker, BooleanSupplier acceptable) {
    return runWaves(acceptable, wave -> runWave(wave, worker));
  }

  /** As {@link #lead} with no help, noting each piece's nanoseconds, one wave after another. */
  public boolean leadTimed(int worker, long[] nanos) {
    return runWaves(
        () -> true,
        wave -> {
          for (int i = graph.waveEnds[wave - 1]; i < graph.waveEnds[wave]; i++) {
            long start = System.nanoTime();
            runner(worker).run(i, i + 1, graph.waveEnds[wave]);
            nanos[i] = System.nanoTime() - start;
          }
        });
  }

  private boolean runWaves(BooleanSupplier acceptable, IntConsumer waves) {
    int wave = 0;
    try {
      while (wave < graph.depth() && !abandoned) {
        waves.accept(++wave);
      }
    } finally {
      ended = true;
    }
    if (abandoned || !acceptable.getAsBoolean()) {
      undo(wave);
      lessons.forEach(Runnable::run);
      return false;
    }
    finishCalls();
    return true;
  }

  private void runWave(int wave, int worker) {
    int start = graph.waveEnds[wave - 1];
    int end = graph.waveEnds[wave];
    if (end - start < smallWave) {
      runner(worker).run(start, end, end);
      return;
    }
    done.set(start);
    next.set(start);
    open = end;
    for (int idle = 0; done.get() < end; ) {
      idle = takePieces(worker) ? 0 : Backoff.pause(idle);
    }
  }

  @Override
  public void help(int worker) {
    for (int idle = 0; wantsHelp(); ) {
      idle = takePieces(worker) ? 0 : Backoff.pause(idle);
    }
  }

  private boolean takePieces(int worker) {
    int end = open;
    int from = next.get();
    if (from >= end) {
      return false;
    }
    int share = Math.max(smallWave / 2, (end - from) / benches.length);
    int count = Math.min(Math.min(MOST_PIECES_AT_ONCE, share), end - from);
    if (next.compareAndSet(from, from + count)) {
      try {
        runner(worker).run(from, from + count, end);
      } finally {
        done.addAndGet(count);
      }
    }
    return true;
  }

  private PieceRunner runner(int worker) {
    PieceRunner runner = runners[worker];
    if (runner == null) {
      runner = new PieceRunner(this, graph, benches[worker]);
      runners[worker] = runner;
    }
    return runner;
  }

  void abandon() {
    abandoned = true;
  }

  void failedLate(Invocation call, PieceTemplate piece) {
    lessons.add(() -> requireNonNull(call.program().chopping()).failedIn(piece.statement()));
    abandon();
  }

  void mustBeWhole(Invocation call) {
    lessons.add(requireNonNull(call.program().chopping())::keepWhole);
    abandon();
  }

  private void undo(int lastWave) {
    int[] limits = new int[runners.length];
    Arrays.fill(limits, Integer.MAX_VALUE);
    for (int wave = lastWave; wave > 0; wave--) {
      for (int worker = 0; worker < runners.length; worker++) {
        PieceRunner runner = runners[worker];
        if (runner != null) {
          runner.undo(graph.waveEnds[wave], limits, worker);
        }
      }
    }
  }

  private void finishCalls() {
    Pieces pieces = graph.pieces;
    int[] cellLists = pieces.cellLists.items;
    for (int index = 0; index < graph.calls.size(); index++) {
      Invocation call = graph.calls.get(index);
      requireNonNull(call.program().chopping()).ended(call.failure() != null);
      if (pieces.endings[index] >= 0 && call.failure() == null) {
        @Nullable Object[] values = new Object[call.program().resultPlace()];
        for (int listed = pieces.endings[index]; cellLists[listed] >= 0; listed += 2) {
          values[cellLists[listed]] = pieces.cells.get(cellLists[listed + 1]);
        }
        call.finish(values);
      }
    }
  }

  @Override
  public boolean wantsHelp() {
    return !ended && next.get() < sharedEnd;
  }

  @Override
  public int workersUsed() {
    return (int) Arrays.stream(runners).filter(runner -> runner != null && runner.ranAny()).count();
  }
}
