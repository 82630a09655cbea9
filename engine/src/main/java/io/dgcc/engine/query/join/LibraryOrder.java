package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Transform;
import io.dgcc.engine.query.batch.BatchStep;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows whose order a library chose. Another version of it may choose another, so a call that reads
 * them cannot be logged as a command.
 */
public final class LibraryOrder extends Transform {
  public LibraryOrder(Operator input) {
    super(input);
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    frame.dependOnHost();
    return input.run(frame, receiver);
  }

  /** Only a read of a snapshot works on batches, and that is never logged. */
  @Override
  public @Nullable RowShape fills() {
    return input.fills();
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    input.addSteps(steps);
  }

  @Override
  public String describe() {
    return "";
  }
}
