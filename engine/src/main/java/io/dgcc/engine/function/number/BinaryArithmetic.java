package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** An arithmetic operator over two numbers whose values have the Java class {@code N}. */
abstract class BinaryArithmetic<N extends Number> extends Expr {
  final Arithmetic.Operator operator;
  final Expr left;
  final Expr right;
  private final Class<N> values;

  BinaryArithmetic(
      Class<N> values, Arithmetic.Operator operator, DataType type, Expr left, Expr right) {
    super(type, left, right);
    this.values = values;
    this.operator = operator;
    this.left = left;
    this.right = right;
  }

  abstract @Nullable Object apply(@Nullable N a, @Nullable N b);

  /** The results unboxed, or null if any needs {@link #apply}. */
  abstract @Nullable LongVector applyAll(LongVector a, LongVector b, int size);

  @Override
  public final int signInSum(int operand) {
    return operator.signOf(operand);
  }

  @Override
  protected final Vector computeAll(RowBatch batch, Frame frame) {
    Vector a = left.evalAll(batch, frame);
    Vector b = right.evalAll(batch, frame);
    LongVector x = a.longs();
    LongVector y = x == null ? null : b.longs();
    LongVector result = x == null || y == null ? null : applyAll(x, y, batch.size());
    return result != null
        ? result
        : BoxedVector.of(
            batch.size(), row -> apply(values.cast(a.get(row)), values.cast(b.get(row))));
  }
}
