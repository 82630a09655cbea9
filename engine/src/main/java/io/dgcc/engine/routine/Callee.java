package io.dgcc.engine.routine;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.write.Trigger;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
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

  private @Nullable Object[] run(Frame frame) {
    Program callee = program(name, program, frame);
    @Nullable Object[] values = new Object[callee.valueCount()];
    for (int i = 0; i < arguments.length; i++) {
      values[Frame.HIDDEN_VALUES + i] = arguments[i].eval(frame);
    }
    run(callee, values, frame);
    return values;
  }

  /** A trigger's body, whose program may not be compiled yet either. */
  public static Trigger.Body ofTrigger(String name, Supplier<Program> program) {
    return (frame, arguments) -> {
      Program callee = program(name, program, frame);
      @Nullable Object[] values = new Object[callee.valueCount()];
      System.arraycopy(arguments, 0, values, Frame.HIDDEN_VALUES, arguments.length);
      run(callee, values, frame);
      System.arraycopy(values, Frame.HIDDEN_VALUES, arguments, 0, arguments.length);
      return arguments;
    };
  }

  private static Program program(String name, Supplier<Program> program, Frame frame) {
    if (frame.depth >= Limits.CALL_DEPTH) {
      throw SqlState.STATEMENT_TOO_COMPLEX.error(
          "Routines and triggers may call one another "
              + Limits.CALL_DEPTH
              + " deep; "
              + name
              + " is deeper");
    }
    frame.checkAlive();
    return program.get();
  }

  private static void run(Program callee, @Nullable Object[] values, Frame frame) {
    @Nullable Object[] outer = frame.values;
    int[] outerSlots = frame.slots;
    System.arraycopy(outer, 0, values, 0, Frame.ROW_COUNT);
    frame.values = values;
    frame.slots = new int[callee.slotCount()];
    frame.depth++;
    try {
      Action.raise(callee.body().run(frame), frame);
    } finally {
      System.arraycopy(values, 0, outer, 0, Frame.ROW_COUNT);
      frame.values = outer;
      frame.slots = outerSlots;
      frame.depth--;
    }
  }
}
