package io.dgcc.engine.query.group;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.BatchSteps;
import io.dgcc.engine.query.batch.Conveyor;
import io.dgcc.engine.query.batch.Pairs;
import io.dgcc.engine.query.batch.Reservation;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.vector.KeyTable;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.RowBuffer;
import io.dgcc.engine.vector.RowSorter;
import io.dgcc.engine.vector.Vector;
import java.util.Arrays;

/**
 * One run of a {@link Grouping} on batches. With keys, it is for one row. With none, it makes a
 * group for each row of a batch, as a correlated subquery needs.
 */
final class BatchGrouping {
  private final Tuple keys;
  private final Frame frame;
  private final GroupFunction.States[] states;
  private final KeyTable numbers;

  /** The keys of each group, as its first row has them. */
  private final RowBuffer firstKeys;

  private final Reservation memory = new Reservation();

  BatchGrouping(Tuple keys, GroupFunction[] functions, Frame frame) {
    this.keys = keys;
    this.frame = frame;
    states = new GroupFunction.States[functions.length];
    Arrays.setAll(states, i -> functions[i].startAll());
    numbers = new KeyTable(keys.types());
    firstKeys = new RowBuffer(keys.size());
  }

  boolean run(BatchSteps input, RowBatch in, int place, BatchStep.Out out) {
    Memory retained = new Memory();
    try {
      long mark = frame.retained();
      grow(keys.size() == 0 ? in.size() : 0);
      Conveyor.<Runnable>drain(
          input,
          in.size() == 1 ? in : in.numbered(),
          frame,
          (batch, on) -> prepare(in, batch, on),
          Runnable::run);
      retained.adopt(frame, mark);
      if (keys.size() == 0) {
        return out.accept(in.withValues(place, results(Picks.range(0, in.size()))));
      }
      Vector[] values = firstKeys.build();
      return new Pairs(
              in,
              frame,
              (same, groups) ->
                  out.accept(
                      in.pick(same)
                          .withValues(place, Vector.pickEach(values, groups))
                          .withValues(place + values.length, results(groups))))
          .finishWith(
              0,
              SortKey.sort(
                  SortKey.ascending(keys.size()), values, keys.types(), numbers.size(), frame));
    } finally {
      retained.release(frame);
      memory.release(frame);
    }
  }

  /** Evaluates on any thread, and returns what is left for the one that has the groups. */
  private Runnable prepare(RowBatch in, RowBatch batch, Frame on) {
    Vector[] values = keys.evalAll(batch, on);
    GroupFunction.Addition[] additions = new GroupFunction.Addition[states.length];
    Arrays.setAll(additions, i -> states[i].prepare(batch, on));
    int size = batch.size();
    int[] origins = in.size() > 1 ? in.originsOf(batch) : null;
    return () -> {
      int[] groups =
          origins != null ? origins : values.length == 0 ? new int[size] : groupsOf(values, size);
      long bytes =
          numbers.sizeBytes() + firstKeys.sizeBytes() + RowSorter.sizeBytes(numbers.size());
      for (int i = 0; i < states.length; i++) {
        additions[i].addTo(groups, frame);
        bytes += states[i].sizeBytes();
      }
      memory.resize(frame, bytes);
      frame.checkAlive(size);
    };
  }

  private int[] groupsOf(Vector[] values, int size) {
    int before = numbers.size();
    int[] groups = numbers.add(values, size);
    if (numbers.size() > before) {
      firstKeys.add(
          Vector.pickEach(values, Picks.firsts(groups, before, numbers.size())),
          numbers.size() - before);
      grow(numbers.size());
    }
    return groups;
  }

  private void grow(int groups) {
    for (GroupFunction.States each : states) {
      each.grow(groups);
    }
  }

  private Vector[] results(int[] groups) {
    Vector[] results = new Vector[states.length];
    Arrays.setAll(results, i -> states[i].results(groups, frame));
    return results;
  }
}
