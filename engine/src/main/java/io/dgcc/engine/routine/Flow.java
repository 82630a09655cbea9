package io.dgcc.engine.routine;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Loops;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.result.OpenCursor;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The statements that decide what runs next. */
@SuppressWarnings("ArrayRecordComponent") // Actions are never compared.
public interface Flow extends Action {
  /** The label of a series that no jump names. */
  int NO_LABEL = -1;

  /** Statements in order, which a jump to {@code label} leaves. */
  record Series(int label, Action[] actions) implements Flow {
    @Override
    public int run(Frame frame) {
      for (Action action : actions) {
        int outcome = action.run(frame);
        if (outcome != NEXT) {
          return outcome == Action.leave(label) ? NEXT : outcome;
        }
      }
      return NEXT;
    }

    @Override
    public void compile(Code code) {
      code.catching(
          Action.leave(label),
          () -> Arrays.stream(actions).forEach(action -> action.compile(code)));
    }
  }

  /** The branch of the first true condition, or else the one branch more. */
  record Choice(Expr[] conditions, Action[] branches) implements Flow {
    @Override
    public int run(Frame frame) {
      for (int i = 0; i < conditions.length; i++) {
        if (conditions[i].test(frame)) {
          return branches[i].run(frame);
        }
      }
      return branches[conditions.length].run(frame);
    }

    @Override
    public void compile(Code code) {
      code.branch(
          Arrays.stream(conditions).map(condition -> condition.compileTest(code)).toList(),
          branch -> branches[branch].compile(code));
    }
  }

  /** WHILE, REPEAT or LOOP. */
  record Loop(int label, @Nullable Expr whilst, Action body, @Nullable Expr until) implements Flow {
    @Override
    public int run(Frame frame) {
      do {
        if (whilst != null && !whilst.test(frame)) {
          break;
        }
        frame.checkAlive();
        int outcome = body.run(frame);
        if (endsLoop(label, outcome)) {
          return afterLoop(label, outcome);
        }
      } while (until == null || !until.test(frame));
      return NEXT;
    }

    @Override
    public void compile(Code code) {
      Loops.compile(
          code,
          label,
          whilst == null ? null : whilst.compileTest(code),
          () -> {
            code.run(Frame.class, "checkAlive", code.frame);
            body.compile(code);
          },
          until);
    }
  }

  /** FOR, which does not see its body's writes. The columns go to the places from {@code first}. */
  record ForEach(int label, Query query, int first, Action body) implements Flow {
    @Override
    public int run(Frame frame) {
      OpenCursor cursor = open(frame);
      while (next(frame, cursor)) {
        int outcome = body.run(frame);
        if (endsLoop(label, outcome)) {
          return afterLoop(label, outcome);
        }
      }
      return NEXT;
    }

    public OpenCursor open(Frame frame) {
      return Cursors.readForNow(query, frame);
    }

    /** Puts the next row in the frame, if there is one. */
    public boolean next(Frame frame, OpenCursor cursor) {
      @Nullable Object[] row = cursor.fetch();
      if (row != null) {
        frame.checkAlive();
        System.arraycopy(row, 0, frame.values, first, row.length);
      }
      return row != null;
    }

    @Override
    public void compile(Code code) {
      Term.Local cursor = code.local(OpenCursor.class);
      code.interpret(() -> code.set(cursor, code.call(ForEach.class, "open", this, code.frame)));
      Loops.compile(
          code,
          label,
          code.call(ForEach.class, "next", this, code.frame, cursor),
          () -> {
            IntStream.range(first, first + query.columns().size()).forEach(code::reload);
            body.compile(code);
          },
          null);
    }
  }

  /** LEAVE, ITERATE or RETURN. */
  record Jump(int outcome) implements Flow {
    @Override
    public int run(Frame frame) {
      return outcome;
    }

    @Override
    public void compile(Code code) {
      code.jump(outcome);
    }
  }

  private static boolean endsLoop(int label, int outcome) {
    return outcome != NEXT && outcome != Action.iterate(label);
  }

  private static int afterLoop(int label, int outcome) {
    return outcome == Action.leave(label) ? NEXT : outcome;
  }
}
