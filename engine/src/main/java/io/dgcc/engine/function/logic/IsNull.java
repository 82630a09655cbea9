package io.dgcc.engine.function.logic;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import java.util.List;

/** IS NULL, or IS NOT NULL. */
public final class IsNull extends Expr {
  private final Expr value;
  private final boolean negated;

  public IsNull(Expr value, boolean negated) {
    super(DataType.BOOLEAN, value);
    this.value = value;
    this.negated = negated;
  }

  public Expr value() {
    return value;
  }

  public boolean negated() {
    return negated;
  }

  @Override
  public Object eval(Frame frame) {
    return test(frame);
  }

  @Override
  public boolean test(Frame frame) {
    return (value.eval(frame) == null) != negated;
  }

  @Override
  public Term compileTest(Code code) {
    return code.first(
        boolean.class, List.of(code.isPresent(value.compile(code))), List.of(negated, !negated));
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Vector values = value.evalAll(batch, frame);
    long[] truths = new long[batch.size()];
    for (int row = 0; row < truths.length; row++) {
      truths[row] = values.isNull(row) != negated ? 1 : 0;
    }
    return LongVector.ofTruths(truths);
  }
}
