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
  private final long nowMicros = CallContext.readClock();
  private final long firstNumber;
  private final long randomness;

  @SuppressWarnings("unused") // Written so that the compiler keeps the reads.
  private long sink;

  private @Nullable Graph graph;
  private @Nullable Catalog catalog;

  /** Whether the batch can run. The scheduler's monitor guards it. */
  boolean ready;

  /** Whether a worker has taken the batch to run it. */
  boolean led;

  Batch(List<Call> calls, boolean wantsGraph, CallNumbers numbers) {
    this.calls = calls;
    this.wantsGraph = wantsGraph;
    this.firstNumber = numbers.reserve(calls.size());
    this.randomness = numbers.randomness;
    this.ready = !wantsGraph;
  }

  /**
   * Gives some calls the places in the order and the clock that they got when the batch was taken.
   * It reads their inputs in the same tight pass, so that the waits for the submitter's cache
   * overlap.
   */
  void stamp(int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      calls.get(i).stamp(firstNumber + i, nowMicros, randomness);
    }
    for (int i = from; i < to; i++) {
      sum += calls.get(i).touchInputs();
    }
    sink = sum;
  }

  /** Builds the graph, unless some call must run serially. Returns the number of pieces. */
  int build(Catalog current, int expectedPieces) {
    stamp(0, calls.size());
    for (Call call : calls) {
      Program program = call.programFor(current);
      if (program == null
          || program.chopping() == null
          || call.inTransaction
          || (program.writes() && call.session().readOnly)
          || call.reasonNotWanted() != null) {
        return 0;
      }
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
