package io.dgcc.engine.function;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.time.DateTimeException;
import org.jspecify.annotations.Nullable;

/** A function that evaluates all its operands and hands their values to a body. */
final class Computed extends Expr {
  /** Computes a value of the node's type. */
  interface Body {
    @Nullable Object apply(Arguments arguments);
  }

  private final Call call;
  private final Expr[] inputs;
  private final boolean strict;
  private final Dependency dependency;
  private final Body body;

  Computed(Call call, DataType type, boolean strict, Dependency dependency, Body body) {
    super(type, call.operands());
    this.call = new Call(call.name(), operands());
    this.inputs = operands().toArray(new Expr[0]);
    this.strict = strict;
    this.dependency = dependency;
    this.body = body;
  }

  @Override
  public Dependency dependency() {
    return dependency;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    @Nullable Object[] values = new Object[inputs.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = inputs[i].eval(frame);
      if (strict && values[i] == null) {
        return null;
      }
    }
    try {
      return body.apply(new Arguments(call, values, frame));
    } catch (ArithmeticException | DateTimeException e) {
      throw SqlState.NUMBER_OUT_OF_RANGE.error(
          "The result of " + call.name() + " is out of range for " + type(), e);
    }
  }
}
