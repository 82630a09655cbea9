package io.dgcc.engine.query.access;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Tuple;
import io.dgcc.storage.type.DataType;
import java.util.List;

/** The values of an IN list as one array, which may be longer than any array of SQL. */
public final class KeyList extends Expr {
  private final Tuple values;

  /** Lists values that are all held as the first is. */
  public KeyList(List<Expr> values) {
    super(DataType.arrayOf(values.get(0).type()), values);
    this.values = new Tuple(values);
  }

  @Override
  public Object eval(Frame frame) {
    return values.eval(frame);
  }
}
