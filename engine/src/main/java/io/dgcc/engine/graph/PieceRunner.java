package io.dgcc.engine.graph;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.PieceTemplate;
import io.dgcc.engine.program.Workbench;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.History;
import io.dgcc.storage.table.HotSums;
import io.dgcc.storage.table.Prefetcher;
import io.dgcc.storage.table.RowWriter;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Runs tasks of one graph on one thread, and remembers which vertex made which undo records. */
final class PieceRunner {
  /** The numbers in {@link #spans}: a vertex, and the undo marks at its start and at its end. */
  static final int SPAN = 3;

  private static final boolean GUARDED = PieceRunner.class.desiredAssertionStatus();
  private static final int ROWS_AT_ONCE = 32;
  private static final int TASKS_PER_TIMING = 16;

  final RowWriter rows;
  final IntList spans;

  private final GraphRun run;
  private final Graph graph;
  private final Pieces pieces;
  private final int[] order;
  private final Workbench bench;
  private final @Nullable HotSums sums;
  private final Frame frame;
  private final Prefetcher prefetcher = new Prefetcher();

  PieceRunner(GraphRun run, Workbench bench, @Nullable HotSums sums) {
    this.run = run;
    this.graph = run.graph;
    this.pieces = graph.pieces;
    this.order = graph.tasks.order;
    this.bench = bench;
    this.sums = sums;
    rows = bench.rows();
    spans = new IntList(SPAN * pieces.size / 2);
    frame = bench.frame(rows, pieces.calls.get(0), new Object[pieces.valueCount], pieces.slotCount);
    rows.sumIn(sums);
  }

  void run(int task) {
    boolean timed = ThreadLocalRandom.current().nextInt(TASKS_PER_TIMING) == 0;
    run(task, timed ? this::teach : null);
  }

  /** Runs a task, and notes each vertex's nanoseconds. */
  void run(int task, long[] nanos) {
    run(task, (vertex, taken) -> nanos[vertex] = taken);
  }

  private interface Timer {
    void accept(int vertex, long nanos);
  }

  private void teach(int vertex, long nanos) {
    if (vertex < pieces.size) {
      pieces.chopping(vertex).cost().ran(nanos * pieces.countOf(pieces.callOf[vertex]));
    }
  }

  private void run(int task, @Nullable Timer timer) {
    int to = graph.tasks.starts[task + 1];
    for (int start = graph.tasks.starts[task], end; start < to && !run.isAbandoned(); start = end) {
      long before = timer == null ? 0 : System.nanoTime();
      end = fetch(start, to);
      long fetchNanos = timer == null ? 0 : System.nanoTime() - before;
      before += fetchNanos;
      for (int rank = start; rank < end; rank++) {
        runVertex(order[rank]);
        if (timer != null) {
          long now = System.nanoTime();
          timer.accept(order[rank], now - before + fetchNanos / (end - start));
          before = now;
        }
      }
    }
  }

  /** Fetches the rows of the next few vertices, and returns where those end. */
  private int fetch(int from, int to) {
    int end = from;
    for (int wanted = 0; end < to && wanted < ROWS_AT_ONCE; end++) {
      int piece = order[end];
      if (piece < pieces.size) {
        wanted +=
            pieces.keys.addRows(pieces.keyStarts[piece], pieces.keyStarts[piece + 1], prefetcher);
        prefetcher.keep(pieces.templates[piece] == null ? pieces.call(piece).touchInputs() : 0);
      }
    }
    prefetcher.fetch();
    return end;
  }

  private void runVertex(int vertex) {
    // The room is made first, so that no change goes unrecorded for want of memory.
    spans.reserve(SPAN);
    int mark = rows.mark();
    try {
      if (vertex >= pieces.size) {
        runChore(graph.edges.chore(vertex), mark);
      } else if (!run.failed[pieces.callOf[vertex]]) {
        runPiece(vertex, pieces.call(vertex), mark);
      }
    } finally {
      if (rows.mark() > mark) {
        spans.add(vertex);
        spans.add(mark);
        spans.add(rows.mark());
      }
    }
  }

  private void runPiece(int piece, Invocation call, int mark) {
    PieceTemplate template = pieces.templates[piece];
    boolean late = run.history != null && pieces.late.get(piece);
    int firstSum = graph.additions.starts[piece];
    int lastSum = graph.additions.starts[piece + 1];
    if (sums != null) {
      sums.enter(firstSum, lastSum);
    }
    if (GUARDED) {
      rows.guard(
          new DeclaredKeys(
              pieces.keys, pieces.keyStarts[piece], pieces.keyStarts[piece + 1], late));
    }

    long begun = bench.begin(call);
    try {
      DbException refusal =
          late
              ? runLate(call, pieces.callOf[piece])
              : template == null ? bench.run(call) : run(piece, call, template);
      if (refusal != null) {
        fail(piece, call, mark, refusal);
      } else if ((template != null || firstSum < lastSum) && bench.needsRows(call)) {
        // Only a call that runs in one piece, and writes in place, can list its rows.
        run.abandon(pieces.chopping(piece)::keepWhole);
      } else {
        rows.review(mark);
        bench.succeeded(call, begun, mark);
      }
    } catch (Bailout unusual) {
      interpret(piece, call, mark);
    } catch (Interruption.NeedsOrder unsummed) {
      run.abandon(pieces.chopping(piece)::sumFailed);
    } catch (Interruption later) {
      run.abandon();
    } catch (RuntimeException | Error thrown) {
      fail(piece, call, mark, Failures.of(thrown));
    } finally {
      if (GUARDED) {
        rows.guard(AccessGuard.NONE);
      }
    }
  }

  private void fail(int piece, Invocation call, int mark, DbException failure) {
    rows.undo(mark, rows.mark());
    call.fail(failure);
    run.failed[pieces.callOf[piece]] = true;
    PieceTemplate template = pieces.templates[piece];
    if (template != null && piece != pieces.checks[pieces.callOf[piece]]) {
      run.abandon(() -> pieces.chopping(piece).failedIn(template.statement()));
    }
  }

  /** Runs a call again that generated code gave up. Only a whole batch can give back its draws. */
  private void interpret(int piece, Invocation call, int mark) {
    if (pieces.templates[piece] != null || call.program().traits().counts()) {
      run.abandon();
      return;
    }
    rows.undo(mark, rows.mark());
    call.reset();
    runPiece(piece, call, rows.mark());
  }

  private @Nullable DbException runLate(Invocation call, int index) {
    rows.viewThrough(requireNonNull(run.history).before(index));
    try {
      return bench.run(call);
    } finally {
      rows.viewThrough(null);
    }
  }

  private @Nullable DbException run(int piece, Invocation call, PieceTemplate template) {
    @Nullable Object[] values = frame.values;
    int[] cellLists = pieces.cellLists.items;
    int cellStart = pieces.cellStarts[piece];
    Cells cells = pieces.cells;
    int[] inputs = template.inputs();
    int[] outputs = template.outputs();
    for (int place : outputs) {
      values[place] = Cells.UNSET;
    }
    for (int i = 0; i < inputs.length; i++) {
      values[inputs[i]] = cells.get(cellLists[cellStart + i]);
    }

    frame.enter(call);
    frame.reserve(template.reserves(), template.reserves() == null ? 0 : run.drawn[piece]);
    int outcome = template.action().run(frame);

    int firstOutput = cellLists[cellStart + inputs.length];
    for (int i = 0; i < outputs.length; i++) {
      cells.set(firstOutput + i, values[outputs[i]]);
    }
    return Action.refusal(outcome, frame);
  }

  private void runChore(Chore chore, int mark) {
    if (chore instanceof Chore.Fold fold) {
      // Each addition is in the digest already.
      rows.digest(null);
      if (!HotSums.fold(run.sums, fold.sum(), fold.table(), rows)) {
        run.abandon(pieces.chopping(pieces.firsts[fold.lastCall()])::sumFailed);
      }
      rows.review(mark);
    } else if (chore instanceof Chore.Draw draw && !bench.replays()) {
      bench.movedCounters().add(draw.counter());
      for (int i = 0; i < draw.pieces().size; i++) {
        int piece = draw.pieces().items[i];
        run.drawn[piece] = run.failed[pieces.callOf[piece]] ? 0 : draw.counter().draw();
      }
    } else if (chore instanceof Chore.Recall) {
      History history = new History(graph.readLate, pieces.calls.size());
      run.backwards((vertex, writer, from, to) -> history.add(callOf(vertex), writer, from, to));
      history.seal();
      run.history = history;
    }
  }

  /** The call in whose place a vertex changes rows. */
  private int callOf(int vertex) {
    return vertex < pieces.size
        ? pieces.callOf[vertex]
        : ((Chore.Fold) graph.edges.chore(vertex)).lastCall();
  }
}
