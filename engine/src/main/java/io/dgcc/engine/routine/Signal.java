package io.dgcc.engine.routine;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.storage.error.DbException;
import org.jspecify.annotations.Nullable;

/**
 * SIGNAL or RESIGNAL.
 *
 * @param sqlState null to keep that of the condition being handled
 * @param handled the place of the condition being handled, for RESIGNAL; else -1
 * @param catchable whether it must be thrown, as where a handler of the routine is in force or
 *     running
 */
public record Signal(
    @Nullable String sqlState,
    @Nullable Expr message,
    String fallback,
    int handled,
    boolean catchable)
    implements Action {
  @Override
  public int run(Frame frame) {
    DbException cause = handled < 0 ? null : (DbException) frame.values[handled];
    Object text = message == null ? null : message.eval(frame);
    if (text == null) {
      text = cause == null ? fallback : cause.getMessage();
    }
    String state = sqlState != null ? sqlState : requireNonNull(cause).sqlState();
    DbException failure = new DbException(state, String.valueOf(text), null);
    if (cause != null && cause.quotation() != null) {
      failure = failure.quoting(cause.quotation());
    }
    if (catchable) {
      throw failure;
    }
    frame.refusal = failure;
    return REFUSED;
  }

  @Override
  public void compile(Code code) {
    Action.super.compile(code);
    code.jump(REFUSED);
  }
}
