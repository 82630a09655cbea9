package io.dgcc.engine.query.set;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.source.ListedRows;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A recursive WITH query. It gives each row as soon as it is made, so a LIMIT ends a recursion that
 * would not end by itself.
 */
public final class Recursion implements Operator {
  private final Operator seed;
  private final Operator step;
  private final Tuple values;
  private final int roundPlace;
  private final boolean distinct;

  /** Both inputs give their rows as the same {@code values}; the step reads {@link #lastRound}. */
  public Recursion(
      Operator seed, Operator step, List<Expr> values, int roundPlace, boolean distinct) {
    this.seed = seed;
    this.step = step;
    this.values = new Tuple(values);
    this.roundPlace = roundPlace;
    this.distinct = distinct;
  }

  private static final class Round extends Memory {
    final List<@Nullable Object[]> rows = new ArrayList<>();
  }

  /** The rows that the round before has made. */
  public static Operator lastRound(String name, int roundPlace, int place) {
    return new ListedRows(
        name, frame -> ((Round) requireNonNull(frame.values[roundPlace])).rows, place);
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    Set<Object> seen = new HashSet<>();
    Memory seenMemory = new Memory();
    Round last = new Round();
    try {
      for (Operator source = seed; ; source = step) {
        Round next = new Round();
        Round before = last;
        last = next;
        Receiver collector =
            at -> {
              @Nullable Object[] row = values.eval(at);
              if (distinct) {
                if (!seen.add(values.key(row))) {
                  return true;
                }
                seenMemory.retain(at, row);
              }
              next.retain(at, row);
              next.rows.add(row);
              return receiver.accept(at);
            };
        frame.values[roundPlace] = before;
        boolean more = source.run(frame, collector);
        before.release(frame);
        if (!more || next.rows.isEmpty()) {
          return more;
        }
      }
    } finally {
      frame.values[roundPlace] = null;
      last.release(frame);
      seenMemory.release(frame);
    }
  }

  @Override
  public String describe() {
    return "recursion";
  }

  @Override
  public List<Operator> inputs() {
    return List.of(seed, step);
  }
}
