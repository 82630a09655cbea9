package io.dgcc.engine.query;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Frame;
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
    @Nullable Object[] values = frame.values;
    for (int place : places) {
      values[place] = null;
    }
    try {
      return input.run(frame, receiver);
    } finally {
      for (int place : places) {
        if (values[place] instanceof Memory cache) {
          cache.release(frame);
        }
        values[place] = null;
      }
    }
  }

  @Override
  public String describe() {
    return "";
  }
}
