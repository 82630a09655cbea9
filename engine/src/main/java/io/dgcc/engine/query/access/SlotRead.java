package io.dgcc.engine.query.access;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.type.DataType;

/** The slot of the row that the frame stands on, or -1 where an outer join found none. */
public final class SlotRead extends Expr {
  private final int slot;

  public SlotRead(int slot) {
    super(DataType.BIGINT);
    this.slot = slot;
  }

  @Override
  public Dependency dependency() {
    return Dependency.DATA;
  }

  @Override
  public Object eval(Frame frame) {
    return (long) frame.slots[slot];
  }
}
