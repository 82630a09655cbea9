package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallNumbers;
import io.dgcc.engine.call.Parcel;
import io.dgcc.engine.call.Way;
import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.graph.Graph;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.table.Catalog;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Calls that were taken together, with their graph if they have one. */
final class Batch {
  static final int OPENED_AT_ONCE = 32;

  final int size;

  /** The calls that have been {@link #open}ed. */
  final List<Call> calls;

  private final Iterator<Parcel.Part> parts;
  private Parcel.Part part;
  private int place;

  final long takenNanos = System.nanoTime();
  private final boolean wantsGraph;
  private final long nowMicros = CallContext.readClock();
  private final long firstNumber;
  private final long randomness;

  private @Nullable Graph graph;
  private @Nullable Catalog catalog;

  /** Whether the batch can run. The pipeline's monitor guards it. */
  boolean ready;

  /** Whether a worker has taken the batch to run it. */
  boolean led;

  Batch(List<Parcel.Part> taken, int size, boolean wantsGraph, CallNumbers numbers) {
    this.size = size;
    this.calls = new ArrayList<>(size);
    this.parts = taken.iterator();
    this.part = parts.next();
    this.place = part.from();
    this.wantsGraph = wantsGraph;
    this.firstNumber = numbers.reserve(size);
    this.randomness = numbers.randomness;
    this.ready = !wantsGraph;
  }

  boolean wantsGraph() {
    return wantsGraph;
  }

  /**
   * Takes the calls up to an index out of their parcels, and gives them the places in the order and
   * the clock that they got when the batch was taken.
   */
  List<Call> open(int to) {
    while (calls.size() < to) {
      while (place == part.to()) {
        part = parts.next();
        place = part.from();
      }
      Call call = part.parcel().open(place);
      place++;
      call.stamp(firstNumber + calls.size(), nowMicros, randomness);
      calls.add(call);
    }
    return calls;
  }

  /** Builds the graph, unless some call must run serially. */
  void build(Catalog current, Function<List<Call>, Graph> builder) {
    for (Call call : open(size)) {
      if (!fitsGraph(call, current)) {
        return;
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
