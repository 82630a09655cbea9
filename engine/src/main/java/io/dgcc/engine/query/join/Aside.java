package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.LazySteps;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.SavedRows;
import io.dgcc.engine.query.Transform;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.Conveyor;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Reads an input that moves rows on which outer loops stand, and then puts those back. */
public final class Aside extends Transform {
  private final RowShape moved;

  public Aside(Operator input, RowShape moved) {
    super(input);
    this.moved = moved;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    return keeping(frame, () -> input.run(frame, receiver));
  }

  private boolean keeping(Frame frame, BooleanSupplier work) {
    SavedRows saved = new SavedRows(moved);
    saved.save(frame);
    try {
      return work.getAsBoolean();
    } finally {
      saved.restore(frame, 0);
    }
  }

  @Override
  public @Nullable RowShape fills() {
    return input.fills();
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    LazySteps inside = new LazySteps(input);
    steps.add((in, frame, out) -> keeping(frame, () -> Conveyor.run(inside.get(), in, frame, out)));
  }

  @Override
  public String describe() {
    return "";
  }
}
