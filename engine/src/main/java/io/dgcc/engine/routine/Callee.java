package io.dgcc.engine.routine;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A routine that another statement calls. It runs in the caller's frame, with values of its own.
 */
public final class Callee {
  private final String name;
  private final Supplier<Program> program;
  private final Expr[] arguments;

  /** Makes a call whose program may not be compiled yet, as in a recursion. */
  public Callee(String name, Supplier<Program> program, List<Expr> arguments) {
    this.name = name;
    this.program = program;
    this.arguments = arguments.toArray(new Expr[0]);
  }

  /**
   * CALL, whose stores read the callee's parameters from the places that start at {@code first}.
   */
  public Action asStatement(int first, Assign[] stores) {
    return frame -> {
      System.arraycopy(run(frame), Frame.HIDDEN_VALUES, frame.values, first, arguments.length);
      Assign.all(stores, frame);
      return Action.NEXT;
    };
  }

  public Expr asFunction(DataType type) {
    return new Expr(type, arguments) {
      @Override
      public Dependency dependency() {
        return Dependency.DATA;
      }

      @Override
      public @Nullable Object eval(Frame frame) {
        return run(frame)[Frame.HIDDEN_VALUES + arguments.length];
      }
    };
  }

  /** An expression over the callee's parameters at these places, as its caller can compute it. */
  public Expr seenFromCaller(Expr inner, BitSet places) {
    int[] used = places.stream().map(place -> place - Frame.HIDDEN_VALUES).toArray();
    return new Expr(inner.type(), Arrays.stream(used).mapToObj(i -> arguments[i]).toList()) {
      @Override
      public @Nullable Object eval(Frame frame) {
        @Nullable Object[] outer = frame.values;
        @Nullable Object[] values = new Object[Frame.HIDDEN_VALUES + arguments.length];
        for (int i : used) {
          values[Frame.HIDDEN_VALUES + i] = arguments[i].eval(frame);
        }
        frame.values = values;
        try {
          return inner.eval(frame);
        } finally {
          frame.values = outer;
        }
      }
    };
  }

  private @Nullable Object[] run(Frame frame) {
    if (frame.depth >= Limits.CALL_DEPTH) {
      throw SqlState.STATEMENT_TOO_COMPLEX.error(
          "Routines may call one another " + Limits.CALL_DEPTH + " deep; " + name + " is deeper");
    }
    frame.checkAlive();
    Program callee = program.get();
    @Nullable Object[] outer = frame.values;
    int[] outerSlots = frame.slots;
    @Nullable Object[] values = new Object[callee.valueCount()];
    for (int i = 0; i < arguments.length; i++) {
      values[Frame.HIDDEN_VALUES + i] = arguments[i].eval(frame);
    }
    System.arraycopy(outer, 0, values, 0, Frame.ROW_COUNT);
    frame.values = values;
    frame.slots = new int[callee.slotCount()];
    frame.depth++;
    try {
      Action.raise(callee.body().run(frame), frame);
      return values;
    } finally {
      System.arraycopy(values, 0, outer, 0, Frame.ROW_COUNT);
      frame.values = outer;
      frame.slots = outerSlots;
      frame.depth--;
    }
  }
}
