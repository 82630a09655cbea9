package io.dgcc.engine.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.storage.error.SqlState;

/** The LIMIT of an UPDATE or DELETE. */
public record FirstRows(Operator input, Expr limit) implements Operator {
  @Override
  public boolean run(Frame frame, Receiver receiver) {
    if (!(limit.eval(frame) instanceof Long count) || count < 0) {
      throw SqlState.INVALID_VALUE.error("The limit on rows must be a number that is not negative");
    }
    long[] left = {count};
    boolean[] stopped = {false};
    if (count > 0) {
      input.run(
          frame,
          row -> {
            stopped[0] = !receiver.accept(row);
            return !stopped[0] && --left[0] > 0;
          });
    }
    return !stopped[0];
  }

  @Override
  public String describe() {
    return "Limit";
  }
}
