package io.dgcc.engine.routine;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Failures;
import io.dgcc.storage.error.DbException;

/**
 * A statement in the scope of handlers, which are listed in the order in which they are tried. A
 * handler runs where the statement failed. A failure that none takes passes the guards further out
 * as {@link Unhandled}, since they would only offer it to the same handlers again.
 *
 * @param atomic whether a failure undoes the statement; a loop keeps the rounds that it finished
 */
public record Guarded(Action statement, boolean atomic, ImmutableList<Handler> handlers)
    implements Action {
  @Override
  public int run(Frame frame) {
    int mark = frame.rows().mark();
    try {
      return statement.run(frame);
    } catch (DbException failure) {
      if (atomic) {
        frame.rows().undo(mark, frame.rows().mark());
      }
      for (Handler handler : handlers) {
        if (Failures.mayBeHandled(failure) && handler.catches().test(failure.sqlState())) {
          if (!Failures.isPortable(failure)) {
            frame.dependOnHost();
          }
          return handle(handler, failure, frame);
        }
      }
      throw new Unhandled(failure);
    }
  }

  /** Generated code runs no handler. */
  @Override
  public void compile(Code code) {
    code.bailingOut(() -> statement.compile(code));
  }

  private static int handle(Handler handler, DbException failure, Frame frame) {
    try {
      return handler.handle(failure, frame);
    } catch (DbException inHandler) {
      throw new Unhandled(inHandler);
    }
  }

  /** The outermost block with handlers, where an unhandled failure becomes a plain one again. */
  public record Outermost(Action block) implements Action {
    @Override
    public int run(Frame frame) {
      try {
        return block.run(frame);
      } catch (Unhandled unhandled) {
        throw unhandled.failure;
      }
    }

    @Override
    public void compile(Code code) {
      block.compile(code);
    }
  }

  private static final class Unhandled extends RuntimeException {
    private final DbException failure;

    Unhandled(DbException failure) {
      super(null, null, false, false);
      this.failure = failure;
    }
  }
}
