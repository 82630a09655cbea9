package io.dgcc.engine.query.set;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Tuple;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** INTERSECT ALL and EXCEPT ALL: each row of the right input cancels or keeps one of the left. */
public final class Matching implements Operator {
  private final Operator left;
  private final Operator right;
  private final Tuple values;
  private final boolean keepsMatches;

  /** Both inputs must give their rows as the same {@code values}. */
  public Matching(Operator left, Operator right, List<Expr> values, boolean keepsMatches) {
    this.left = left;
    this.right = right;
    this.values = new Tuple(values);
    this.keepsMatches = keepsMatches;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    Multiset<Object> unmatched = HashMultiset.create();
    Memory memory = new Memory();
    try {
      right.run(
          frame,
          at -> {
            @Nullable Object[] row = values.eval(at);
            if (unmatched.add(values.key(row), 1) == 0) {
              memory.retain(at, row);
            }
            return true;
          });
      return left.run(
          frame,
          at ->
              unmatched.remove(values.key(values.eval(at))) != keepsMatches || receiver.accept(at));
    } finally {
      memory.release(frame);
    }
  }

  @Override
  public @Nullable RowShape fills() {
    return RowShape.NOTHING.with(inputs());
  }

  @Override
  public String describe() {
    return keepsMatches ? "intersect" : "except";
  }

  @Override
  public List<Operator> inputs() {
    return List.of(left, right);
  }
}
