package io.dgcc.engine.function.compare;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** BETWEEN, with its operands converted as {@link Comparison} converts them. */
public final class Between extends Expr {
  private final Expr value;
  private final Expr low;
  private final Expr high;
  private final Comparer comparer;

  private Between(List<Expr> operands, Comparer comparer) {
    super(DataType.BOOLEAN, operands);
    value = operands.get(0);
    low = operands.get(1);
    high = operands.get(2);
    this.comparer = comparer;
  }

  public static Expr of(Application call) {
    Comparer comparer = Comparer.shared(call.operands());
    return comparer == null
        ? MixedComparison.between(call)
        : new Between(Coercion.toValuesOf(comparer.type(), call.operands()), comparer);
  }

  public static Expr symmetric(Application call) {
    DataType withFirstEnd = Casts.comparedAs(call.operand(1), call.type(0));
    Comparer comparer = new Comparer(Casts.comparedAs(call.operand(2), withFirstEnd));
    return new Application(call.name(), Coercion.toValuesOf(comparer.type(), call.operands()))
        .lenient(
            DataType.BOOLEAN,
            a -> {
              if (!a.has(0) || !a.has(1) || !a.has(2)) {
                return null;
              }
              int low = comparer.compare(a.get(1), a.get(2)) <= 0 ? 1 : 2;
              return within(comparer, a.get(0), a.get(low), a.get(3 - low));
            });
  }

  public Expr value() {
    return value;
  }

  public Expr low() {
    return low;
  }

  public Expr high() {
    return high;
  }

  /** The type whose order decides. */
  public DataType comparedAs() {
    return comparer.type();
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    Object subject = value.eval(frame);
    return subject == null ? null : within(comparer, subject, low.eval(frame), high.eval(frame));
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Vector subject = value.evalAll(batch, frame);
    long[] above =
        comparer.applyAll(Comparison.Operator.GREATER_OR_EQUAL, subject, low.evalAll(batch, frame));
    long[] below =
        comparer.applyAll(Comparison.Operator.LESS_OR_EQUAL, subject, high.evalAll(batch, frame));
    long[] truths = new long[batch.size()];
    for (int row = 0; row < truths.length; row++) {
      long a = above[row];
      long b = below[row];
      // NULL is the top bit: it stays beside true or NULL.
      truths[row] = (a & b) | (a & b << 63) | (b & a << 63);
    }
    return LongVector.ofTruths(truths);
  }

  @Override
  public int[] select(RowBatch batch, Frame frame) {
    Vector subject = value.evalAll(batch, frame);
    Vector highs = high.evalAll(batch, frame);
    int[] above =
        comparer.select(Comparison.Operator.GREATER_OR_EQUAL, subject, low.evalAll(batch, frame));
    return Picks.compose(
        above,
        comparer.select(Comparison.Operator.LESS_OR_EQUAL, subject.pick(above), highs.pick(above)));
  }

  private static @Nullable Boolean within(
      Comparer comparer, Object subject, @Nullable Object low, @Nullable Object high) {
    Boolean above = comparer.apply(Comparison.Operator.GREATER_OR_EQUAL, subject, low);
    if (Boolean.FALSE.equals(above)) {
      return false;
    }
    Boolean below = comparer.apply(Comparison.Operator.LESS_OR_EQUAL, subject, high);
    return Boolean.TRUE.equals(below) ? above : below;
  }
}
