package io.dgcc.engine.query.set;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Transform;
import io.dgcc.engine.query.Tuple;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Passes on the rows that {@link Distinct} would drop. */
public final class Repeats extends Transform {
  private final Tuple values;

  public Repeats(Operator input, List<Expr> values) {
    super(input);
    this.values = new Tuple(values);
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    Set<Object> seen = new HashSet<>();
    Memory memory = new Memory();
    try {
      return input.run(
          frame,
          at -> {
            @Nullable Object[] row = values.eval(at);
            if (!seen.add(values.key(row))) {
              return receiver.accept(at);
            }
            memory.retain(at, row);
            return true;
          });
    } finally {
      memory.release(frame);
    }
  }

  @Override
  public @Nullable RowShape fills() {
    return input.fills();
  }

  @Override
  public String describe() {
    return "repeated rows";
  }
}
