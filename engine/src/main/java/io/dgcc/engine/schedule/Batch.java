package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallNumbers;
import io.dgcc.engine.call.Way;
import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.graph.Graph;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Calls that were taken together, with their graph if they have one. */
final class Batch {
  static final int STAMPED_AT_ONCE = 32;

  final List<Call> calls;
  final long takenNanos = System.nanoTime();
  private final boolean wantsGraph;
  private final long nowMicros = CallContext.readClock();
  private final long firstNumber;
  private final long randomness;

  @SuppressWarnings("unused") // Written so that the compiler keeps the reads.
  private long sink;

  private @Nullable Graph graph;
  private @Nullable Catalog catalog;

  /** Whether the batch can run. The pipeline's monitor guards it. */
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

  boolean wantsGraph() {
    return wantsGraph;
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

  /** Builds the graph, unless some call must run serially. */
  void build(Catalog current, Function<List<Call>, Graph> builder) {
    for (int from = 0; from < calls.size(); from += STAMPED_AT_ONCE) {
      int to = Math.min(from + STAMPED_AT_ONCE, calls.size());
      stamp(from, to);
      for (int i = from; i < to; i++) {
        if (!fitsGraph(calls.get(i), current)) {
          return;
        }
      }
    }
    catalog = current;
    graph = builder.apply(calls);
  }

  private static boolean fitsGraph(Call call, Catalog current) {
    Program program = call.programFor(current);
    return program != null
        && program.chopping() != null
        && call.way() == Way.BATCH
        && !(program.writes() && call.caller().isReadOnly())
        && call.reasonNotWanted() == null;
  }

  /** The graph, unless DDL has run since it was bound. */
  @SuppressWarnings("ReferenceEquality") // A plan is valid for one catalogue object.
  @Nullable Graph graphFor(Catalog current) {
    return current == catalog ? graph : null;
  }
}
