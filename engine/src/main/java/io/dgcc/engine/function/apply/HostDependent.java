package io.dgcc.engine.function.apply;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.Vector;
import org.jspecify.annotations.Nullable;

/** A value that another JVM may compute otherwise, so that its call is logged as rows. */
public final class HostDependent extends Expr {
  private final Expr value;

  public HostDependent(Expr value) {
    super(value.type(), value);
    this.value = value;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    frame.dependOnHost();
    return value.eval(frame);
  }

  /** A read of a snapshot is not logged. */
  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    return value.evalAll(batch, frame);
  }
}
