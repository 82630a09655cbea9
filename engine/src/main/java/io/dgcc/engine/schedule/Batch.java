package io.dgcc.engine.schedule;

import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.graph.Graph;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calls that were taken together, with their graph if they have one. */
final class Batch {
  final List<Call> calls;
  final long takenNanos = System.nanoTime();
  final boolean wantsGraph;

  /** The first of the numbers that the calls have in a graph. */
  final long firstNumber;

  private @Nullable Graph graph;
  private @Nullable Catalog catalog;

  /** Whether the batch can run. The scheduler's monitor guards it. */
  boolean ready;

  /** Whether a worker has taken the batch to run it. */
  boolean led;

  Batch(List<Call> calls, boolean wantsGraph, long firstNumber) {
    this.calls = calls;
    this.wantsGraph = wantsGraph;
    this.firstNumber = firstNumber;
    this.ready = !wantsGraph;
  }

  /** Builds the graph, unless some call must run serially. Returns the number of pieces. */
  int build(Catalog current, long randomness, int expectedPieces) {
    long nowMicros = CallContext.readClock();
    long number = firstNumber;
    for (Call call : calls) {
      Program program = call.programFor(current);
      if (program == null
          || program.chopping() == null
          || call.inTransaction
          || (program.writes() && call.session().readOnly)
          || call.reasonNotWanted() != null) {
        return 0;
      }
      call.stamp(number++, nowMicros, randomness);
    }
    catalog = current;
    graph = new Graph(calls, expectedPieces);
    return graph.pieceCount();
  }

  /** The graph, unless DDL has run since it was bound. */
  @SuppressWarnings("ReferenceEquality") // A plan is valid for one catalogue object.
  @Nullable Graph graphFor(Catalog current) {
    return current == catalog ? graph : null;
  }
}
