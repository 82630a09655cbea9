package io.dgcc.engine.function.logic;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** The negation of a condition. */
public final class Not extends Expr {
  private final Expr condition;

  public Not(Expr condition) {
    super(DataType.BOOLEAN, condition);
    this.condition = condition;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return condition.eval(frame) instanceof Boolean truth ? !truth : null;
  }
}
