package io.dgcc.engine.query;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.Conveyor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Bounds the life of what is computed once: hash tables and the results of subqueries. */
public final class CacheScope extends Transform {
  private final int[] places;

  private CacheScope(Operator input, List<Integer> places) {
    super(input);
    this.places = Ints.toArray(places);
  }

  /** The input, with these places of the frame empty at the start of each run. */
  public static Operator around(Operator input, List<Integer> places) {
    return places.isEmpty() ? input : new CacheScope(input, places);
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    open(frame);
    try {
      return input.run(frame, receiver);
    } finally {
      close(frame);
    }
  }

  private void open(Frame frame) {
    for (int place : places) {
      // Forks share only what is there before they are made.
      frame.values[place] = frame.snapshot == null ? null : new Cache();
    }
  }

  private void close(Frame frame) {
    for (int place : places) {
      if (frame.values[place] instanceof Cache cache) {
        cache.release(frame);
      }
      frame.values[place] = null;
    }
  }

  @Override
  public @Nullable RowShape fills() {
    return input.fills();
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    LazySteps inside = new LazySteps(input);
    steps.add(
        new RowByRow(
            this,
            (in, frame, out) -> {
              open(frame);
              try {
                return Conveyor.run(inside.get(), in, frame, out);
              } finally {
                close(frame);
              }
            }));
  }

  @Override
  public String describe() {
    return "";
  }
}
