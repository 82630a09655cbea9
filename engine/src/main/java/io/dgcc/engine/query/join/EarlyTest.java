package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/**
 * A condition that is tested before joins have dropped the rows that they will. A row on which it
 * fails is let through, and fails at the {@link #retest} only if it gets that far.
 */
public final class EarlyTest extends Expr {
  private static final String DATA_EXCEPTION = "22";

  private final Expr condition;

  /** Whether any run has let such a row through. It only spares work, so all runs share it. */
  private volatile boolean hasFailed;

  public EarlyTest(Expr condition) {
    super(DataType.BOOLEAN, condition);
    this.condition = condition;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    try {
      return condition.eval(frame);
    } catch (DbException failure) {
      putOff(failure);
      return true;
    }
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    try {
      return condition.evalAll(batch, frame);
    } catch (DbException failure) {
      putOff(failure);
      return super.computeAll(batch, frame);
    }
  }

  private void putOff(DbException failure) {
    if (!failure.sqlState().startsWith(DATA_EXCEPTION)) {
      throw failure;
    }
    hasFailed = true;
  }

  /** What must be tested once the rows have passed everything else. */
  public Expr retest() {
    return new Retest();
  }

  /** It drops no row that the early test has passed, but may fail. */
  public final class Retest extends Expr {
    Retest() {
      super(DataType.BOOLEAN, condition);
    }

    @Override
    public @Nullable Object eval(Frame frame) {
      if (hasFailed) {
        return condition.eval(frame);
      }
      return true;
    }

    @Override
    protected Vector computeAll(RowBatch batch, Frame frame) {
      return hasFailed ? condition.evalAll(batch, frame) : new ConstantVector(true, batch.size());
    }
  }
}
