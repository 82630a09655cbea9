package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.Cache;
import io.dgcc.engine.query.CacheScope;
import io.dgcc.engine.query.LazySteps;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Transform;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.Conveyor;
import io.dgcc.engine.query.batch.Pairs;
import io.dgcc.engine.query.batch.Reservation;
import io.dgcc.engine.vector.Picks;
import java.util.List;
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
  private final LazySteps inputSteps;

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
    this.inputSteps = new LazySteps(input);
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

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    if (repeatable && Cache.at(frame, cachePlace).mayDoWithout(frame, RUNS_WITHOUT_TABLE)) {
      return search(frame, receiver);
    }
    JoinTable table = table(frame);
    if (table.rows.size() == 0) {
      return true;
    }
    for (int row = table.first(table.keys.find(sought.eval(frame)));
        row >= 0;
        row = table.next(row)) {
      frame.checkAlive();
      table.rows.restore(frame, row);
      if (!receiver.accept(frame)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public @Nullable RowShape fills() {
    return footprint.insteadOf(input);
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    steps.add(
        new BatchStep() {
          @Override
          public boolean run(RowBatch in, Frame frame, Out out) {
            return join(in, frame, out);
          }

          @Override
          public boolean multiplies() {
            return true;
          }
        });
  }

  private boolean join(RowBatch in, Frame frame, BatchStep.Out out) {
    // The input reads nothing in which the rows differ.
    in.load(0, frame);
    JoinTable table = table(frame);
    if (table.rows.size() == 0) {
      return true;
    }
    int[] keys = table.keys.find(sought.evalAll(in, frame), in.size());
    Pairs pairs =
        new Pairs(in, frame, (rows, found) -> out.accept(table.rows.restore(in.pick(rows), found)));
    for (int row : Picks.present(keys)) {
      for (int found = table.first(keys[row]); found >= 0; found = table.next(found)) {
        if (!pairs.add(row, found)) {
          return false;
        }
      }
    }
    return pairs.finish();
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

  private JoinTable table(Frame frame) {
    return Cache.at(frame, cachePlace).get(frame, JoinTable.class, memory -> build(frame, memory));
  }

  private JoinTable build(Frame frame, Reservation memory) {
    JoinTable table = new JoinTable(key.types(), footprint);
    if (frame.isFork() && inputSteps.exist()) {
      Conveyor.drain(
          inputSteps.get(),
          RowBatch.ONE,
          frame,
          key::beside,
          rows -> {
            table.add(rows.values(), rows.batch(), frame);
            memory.resize(frame, table.sizeBytes());
          });
    } else {
      input.run(
          frame,
          at -> {
            table.add(key.eval(at), at);
            memory.resize(at, table.sizeBytes());
            return true;
          });
    }
    return table;
  }

  @Override
  public String describe() {
    return key.size() == 0 ? "read once" : "hash join";
  }
}
