package io.dgcc.engine.query.answer;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Tuple;
import io.dgcc.storage.type.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a comparison holds for any row of a query, in three-valued logic. */
public final class AnySubquery extends Subquery {
  private final Tuple left;
  private final int leftPlace;
  private final Expr comparison;

  /** The comparison finds the left values in the frame, from {@code leftPlace} on. */
  public AnySubquery(Body body, List<Expr> left, int leftPlace, Expr comparison) {
    super(DataType.BOOLEAN, body, left);
    this.left = new Tuple(left);
    this.leftPlace = leftPlace;
    this.comparison = comparison;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    left.store(frame, leftPlace);
    @Nullable Object[] outcome = {false};
    run(
        frame,
        row -> {
          Object truth = comparison.eval(row);
          if (!Boolean.FALSE.equals(truth)) {
            outcome[0] = truth;
          }
          return !Boolean.TRUE.equals(truth);
        });
    return outcome[0];
  }
}
