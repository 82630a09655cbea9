package io.dgcc.engine.query;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import org.jspecify.annotations.Nullable;

/** A value that is computed at most once for a row, however often it is named. */
public final class OncePerRow extends Expr {
  private final Expr value;
  private final int place;

  /** Something must put null at {@code place} for each row. The value itself is never null. */
  public OncePerRow(Expr value, int place) {
    super(value.type(), value);
    this.value = value;
    this.place = place;
  }

  @Override
  public Dependency dependency() {
    return Dependency.DATA;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    if (frame.values[place] == null) {
      frame.values[place] = value.eval(frame);
    }
    return frame.values[place];
  }
}
