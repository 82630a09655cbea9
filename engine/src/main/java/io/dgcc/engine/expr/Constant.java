package io.dgcc.engine.expr;

import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** A literal. */
public final class Constant extends Expr {
  private final @Nullable Object value;

  public Constant(DataType type, @Nullable Object value) {
    super(type);
    this.value = value;
  }

  public @Nullable Object value() {
    return value;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return value;
  }
}
