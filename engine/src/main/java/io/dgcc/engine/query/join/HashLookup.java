package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.CacheScope;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Transform;
import io.dgcc.engine.query.Tuple;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The inner side of a hash join. It reads its input into a hash table, and then gives the rows
 * whose key is the one sought. With no key it replays all the rows.
 */
public final class HashLookup extends Transform {
  private static final int RUNS_WITHOUT_TABLE = 2;

  private final RowShape footprint;
  private final Tuple key;
  private final Tuple sought;
  private final int cachePlace;
  private final boolean repeatable;

  /**
   * Makes a look-up whose table a {@link CacheScope} keeps at {@code cachePlace}.
   *
   * @param repeatable whether the input may be read more than once, so that the table is built only
   *     once it is clear that it will pay
   */
  public HashLookup(
      Operator input,
      RowShape footprint,
      List<Expr> key,
      List<Expr> sought,
      int cachePlace,
      boolean repeatable) {
    super(input);
    this.repeatable = repeatable;
    this.footprint = footprint;
    this.key = new Tuple(key);
    this.sought = new Tuple(sought);
    this.cachePlace = cachePlace;
  }

  /** Reads the input once, and gives all its rows each time. */
  public static Operator replay(Operator input, RowShape footprint, int cachePlace) {
    return new HashLookup(input, footprint, List.of(), List.of(), cachePlace, false);
  }

  private static final class Buckets extends Memory {
    final Map<Object, List<@Nullable Object[]>> rows = new HashMap<>();
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    Object state = frame.values[cachePlace];
    int runs = state instanceof Integer count ? count : 0;
    if (repeatable && runs < RUNS_WITHOUT_TABLE && !(state instanceof Buckets)) {
      frame.values[cachePlace] = runs + 1;
      return search(frame, receiver);
    }
    Buckets buckets = state instanceof Buckets built ? built : build(frame);
    if (buckets.rows.isEmpty()) {
      return true;
    }
    for (@Nullable Object[] row :
        buckets.rows.getOrDefault(key.key(sought.eval(frame)), List.of())) {
      frame.checkAlive();
      footprint.restore(frame, row);
      if (!receiver.accept(frame)) {
        return false;
      }
    }
    return true;
  }

  private boolean search(Frame frame, Receiver receiver) {
    return input.run(
        frame,
        at -> {
          @Nullable Object[] values = key.eval(at);
          return Tuple.hasNull(values)
              || !key.key(values).equals(key.key(sought.eval(at)))
              || receiver.accept(at);
        });
  }

  private Buckets build(Frame frame) {
    Buckets buckets = new Buckets();
    frame.values[cachePlace] = buckets;
    input.run(
        frame,
        at -> {
          @Nullable Object[] values = key.eval(at);
          if (!Tuple.hasNull(values)) {
            List<@Nullable Object[]> bucket =
                buckets.rows.computeIfAbsent(key.key(values), absent -> new ArrayList<>(1));
            if (bucket.isEmpty()) {
              buckets.retain(at, values);
            }
            @Nullable Object[] row = footprint.save(at);
            buckets.retain(at, row);
            bucket.add(row);
          }
          return true;
        });
    return buckets;
  }

  @Override
  public String describe() {
    return key.size() == 0 ? "read once" : "hash join";
  }
}
