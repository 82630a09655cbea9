package io.dgcc.engine.routine;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.result.OpenCursor;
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
  }

  /** FOR, which does not see its body's writes. The columns go to the places from {@code first}. */
  record ForEach(int label, Query query, int first, Action body) implements Flow {
    @Override
    public int run(Frame frame) {
      OpenCursor cursor = Cursors.readForNow(query, frame);
      for (@Nullable Object[] row; (row = cursor.fetch()) != null; ) {
        frame.checkAlive();
        System.arraycopy(row, 0, frame.values, first, row.length);
        int outcome = body.run(frame);
        if (endsLoop(label, outcome)) {
          return afterLoop(label, outcome);
        }
      }
      return NEXT;
    }
  }

  /** LEAVE, ITERATE or RETURN. */
  record Jump(int outcome) implements Flow {
    @Override
    public int run(Frame frame) {
      return outcome;
    }
  }

  private static boolean endsLoop(int label, int outcome) {
    return outcome != NEXT && outcome != Action.iterate(label);
  }

  private static int afterLoop(int label, int outcome) {
    return outcome == Action.leave(label) ? NEXT : outcome;
  }
}
