package io.dgcc.engine.query;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** A value that the running statement has put in the frame. */
public final class Temporary extends Expr {
  private final int place;

  public Temporary(DataType type, int place) {
    super(type);
    this.place = place;
  }

  /** Where the value is in {@link Frame#values}. */
  public int place() {
    return place;
  }

  @Override
  public Dependency dependency() {
    return Dependency.DATA;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return frame.values[place];
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    return batch.value(place, frame);
  }
}
