package io.dgcc.engine.function.logic;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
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

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    long[] given = condition.evalAll(batch, frame).truths();
    long[] truths = new long[batch.size()];
    for (int row = 0; row < truths.length; row++) {
      truths[row] = given[row] == LongVector.NULL ? LongVector.NULL : given[row] ^ 1;
    }
    return LongVector.ofTruths(truths);
  }
}
