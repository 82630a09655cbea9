package io.dgcc.engine.query;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.type.DataType;

/** NEXT VALUE FOR or CURRENT VALUE FOR a sequence. */
public final class CounterValue extends Expr {
  private final Sequence counter;
  private final boolean draws;

  public CounterValue(Sequence counter, boolean draws) {
    super(counter.options().type().kind().isInteger() ? counter.options().type() : DataType.BIGINT);
    this.counter = counter;
    this.draws = draws;
  }

  @Override
  public Dependency dependency() {
    return Dependency.DATA;
  }

  @Override
  public Object eval(Frame frame) {
    return draws ? frame.next(counter) : frame.current(counter);
  }
}
