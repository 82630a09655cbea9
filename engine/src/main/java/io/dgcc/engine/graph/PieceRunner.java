package io.dgcc.engine.graph;

import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.PieceTemplate;
import io.dgcc.engine.program.Workbench;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Prefetcher;
import io.dgcc.storage.table.RowWriter;
import org.jspecify.annotations.Nullable;

/** Runs pieces of one graph on one thread, and remembers enough to undo them wave by wave. */
final class PieceRunner {
  private static final boolean GUARDED = PieceRunner.class.desiredAssertionStatus();
  private static final int ROWS_AT_ONCE = 32;

  private final WaveRun run;
  private final PieceGraph graph;
  private final Pieces pieces;
  private final Workbench bench;
  private final RowWriter rows;
  private final Frame frame;
  private final Prefetcher prefetcher = new Prefetcher();

  /** Pairs of a wave's end and the undo mark at which this thread entered that wave. */
  private final IntList marks = new IntList(64);

  PieceRunner(WaveRun run, PieceGraph graph, Workbench bench) {
    this.run = run;
    this.graph = graph;
    this.pieces = graph.pieces;
    this.bench = bench;
    this.rows = bench.rows();
    this.frame =
        bench.frame(rows, graph.calls.get(0), new Object[graph.valueCount], graph.slotCount);
  }

  /** Runs some of the pieces of the wave that ends at {@code waveEnd}. */
  void run(int from, int to, int waveEnd) {
    if (marks.size == 0 || marks.items[marks.size - 2] != waveEnd) {
      marks.add(waveEnd);
      marks.add(rows.mark());
    }
    for (int start = from, end; start < to; start = end) {
      int wanted = 0;
      for (end = start; end < to && wanted < ROWS_AT_ONCE; end++) {
        int piece = graph.order[end];
        wanted +=
            pieces.keys.addRows(pieces.keyStarts[piece], pieces.keyStarts[piece + 1], prefetcher);
      }
      prefetcher.fetch();
      for (int i = start; i < end; i++) {
        run(graph.order[i]);
      }
    }
    rows.guard(AccessGuard.NONE);
  }

  private void run(int piece) {
    int index = pieces.calls[piece];
    Invocation call = graph.calls.get(index);
    if (call.failure() != null) {
      return;
    }
    if (GUARDED) {
      rows.guard(
          new DeclaredKeys(pieces.keys, pieces.keyStarts[piece], pieces.keyStarts[piece + 1]));
    }
    PieceTemplate template = pieces.templates[piece];
    int mark = rows.mark();
    long begun = bench.begin(call);
    frame.enter(call);
    try {
      if (template == null) {
        @Nullable Object[] shared = frame.values;
        frame.values = call.firstValues();
        try {
          call.run(frame);
        } finally {
          frame.values = shared;
        }
      } else {
        run(template, pieces.cellStarts[piece]);
      }
      if (template != null && bench.needsRows(call)) {
        // Only a call that runs in one piece can list its rows.
        run.mustBeWhole(call);
      } else {
        rows.review(mark);
        bench.succeeded(call, begun, mark);
      }
    } catch (Interruption | Bailout later) {
      rows.undo(mark, rows.mark());
      run.abandon();
    } catch (RuntimeException | Error thrown) {
      rows.undo(mark, rows.mark());
      call.fail(Failures.of(thrown));
      if (template != null && piece != pieces.checks[index]) {
        run.failedLate(call, template);
      }
    }
  }

  private void run(PieceTemplate template, int cellStart) {
    @Nullable Object[] values = frame.values;
    int[] cellLists = pieces.cellLists.items;
    Cells cells = pieces.cells;
    int[] inputs = template.inputs();
    int[] outputs = template.outputs();
    for (int place : outputs) {
      values[place] = Cells.UNSET;
    }
    for (int i = 0; i < inputs.length; i++) {
      values[inputs[i]] = cells.get(cellLists[cellStart + i]);
    }
    template.action().run(frame);
    int firstOutput = cellLists[cellStart + inputs.length];
    for (int i = 0; i < outputs.length; i++) {
      cells.set(firstOutput + i, values[outputs[i]]);
    }
  }

  boolean ranAny() {
    return marks.size > 0;
  }

  /** Undoes this thread's part of a wave. The waves after it must be undone already. */
  void undo(int waveEnd, int[] limits, int worker) {
    if (marks.size > 0 && marks.items[marks.size - 2] == waveEnd) {
      int mark = marks.items[marks.size - 1];
      rows.undo(mark, Math.min(limits[worker], rows.mark()));
      limits[worker] = mark;
      marks.size -= 2;
    }
  }
}
