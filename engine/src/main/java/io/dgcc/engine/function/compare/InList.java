package io.dgcc.engine.function.compare;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.vector.KeyTable;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** IN with a list, whose operands are converted as {@link Comparison} converts them. */
public final class InList extends Expr {
  private static final int HASHED_FROM_ITEMS = 8;

  private final Expr value;
  private final Comparer comparer;

  /** The constants of a long list. */
  private final @Nullable KeyTable hashed;

  private final Expr[] unhashed;

  private InList(List<Expr> operands, Comparer comparer) {
    super(DataType.BOOLEAN, operands);
    value = operands.get(0);
    this.comparer = comparer;
    boolean hash = operands.size() > HASHED_FROM_ITEMS && !comparer.type().kind().hasParts();
    hashed = hash ? new KeyTable(List.of(comparer.type())) : null;
    List<Expr> others = new ArrayList<>();
    for (Expr item : items()) {
      Object known = item instanceof Constant constant ? constant.value() : null;
      if (known == null || hashed == null) {
        others.add(item);
      } else {
        hashed.add(new Object[] {known});
      }
    }
    unhashed = others.toArray(new Expr[0]);
  }

  public static Expr of(Application call) {
    Comparer comparer = Comparer.shared(call.operands());
    return comparer == null
        ? MixedComparison.in(call)
        : new InList(Coercion.toValuesOf(comparer.type(), call.operands()), comparer);
  }

  public Expr value() {
    return value;
  }

  public List<Expr> items() {
    return operands().subList(1, operands().size());
  }

  /** The type whose equality decides. */
  public DataType comparedAs() {
    return comparer.type();
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    Object subject = value.eval(frame);
    if (subject == null) {
      return operands().size() == 1 ? false : null;
    } else if (hashed != null && hashed.find(new Object[] {subject}) >= 0) {
      return true;
    }
    boolean unknown = false;
    for (Expr item : unhashed) {
      Boolean equal = comparer.apply(Comparison.Operator.EQUAL, subject, item.eval(frame));
      if (equal == null) {
        unknown = true;
      } else if (equal) {
        return true;
      }
    }
    return unknown ? null : false;
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Vector subject = value.evalAll(batch, frame);
    long[] truths = new long[batch.size()];
    if (hashed != null) {
      int[] found = hashed.find(new Vector[] {subject}, truths.length);
      for (int row = 0; row < truths.length; row++) {
        truths[row] = subject.isNull(row) ? LongVector.NULL : ~(long) found[row] >>> 63;
      }
    }
    for (Expr item : unhashed) {
      frame.checkAlive(truths.length);
      long[] equal =
          comparer.applyAll(Comparison.Operator.EQUAL, subject, item.evalAll(batch, frame));
      for (int row = 0; row < truths.length; row++) {
        long either = truths[row] | equal[row];
        // NULL is the top bit: true clears it.
        truths[row] = either & ~(either << 63);
      }
    }
    return LongVector.ofTruths(truths);
  }
}
