package io.dgcc.engine.routine;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** The SQLSTATE or the message of the condition that a handler is handling. */
public final class Diagnostic extends Expr {
  private final int conditionPlace;
  private final boolean message;

  public Diagnostic(int conditionPlace, boolean message) {
    super(DataType.VARCHAR);
    this.conditionPlace = conditionPlace;
    this.message = message;
  }

  @Override
  public Dependency dependency() {
    return Dependency.DATA;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    DbException condition = (DbException) requireNonNull(frame.values[conditionPlace]);
    if (!message) {
      return condition.sqlState();
    }
    frame.dependOnHost();
    return condition.getMessage();
  }
}
