package io.dgcc.engine.query.window;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Batched;
import io.dgcc.engine.query.LazySteps;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowByRow;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.Conveyor;
import io.dgcc.engine.query.batch.Pairs;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.vector.Picks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads all its input, computes window functions, and gives the rows again in the same order. */
public final class Window extends Batched {
  /**
   * A function with its window.
   *
   * @param orderValues what the {@code keys} sort each partition by
   * @param place where the function's value is put in the frame
   */
  public record Call(
      WindowFunction function,
      List<Expr> partitionBy,
      List<Expr> orderValues,
      List<SortKey> keys,
      WindowFrame frame,
      int place) {
    public Expr value() {
      return new Temporary(function.type(), place);
    }
  }

  private final Operator input;

  private final RowShape footprint;
  private final ImmutableList<Call> calls;

  public Window(Operator input, RowShape footprint, List<Call> calls) {
    super(List.of(input));
    this.input = input;
    this.footprint = footprint;
    this.calls = ImmutableList.copyOf(calls);
  }

  @Override
  protected boolean runRows(Frame frame, Receiver receiver) {
    WindowRun run = new WindowRun(footprint, calls, frame);
    try {
      input.run(
          frame,
          at -> {
            run.add();
            return true;
          });
      run.compute(false);
      for (int row = 0; row < run.size(); row++) {
        frame.checkAlive();
        run.load(row);
        if (!receiver.accept(frame)) {
          return false;
        }
      }
      return true;
    } finally {
      run.release();
    }
  }

  @Override
  protected @Nullable RowShape shape() {
    return new RowShape(List.of(), Lists.transform(calls, Call::place)).with(inputs());
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    LazySteps rows = new LazySteps(input);
    steps.add(
        new RowByRow(
            this,
            (in, frame, out) -> {
              WindowRun run = new WindowRun(footprint, calls, frame);
              try {
                Conveyor.drain(rows.get(), in, frame, (batch, on) -> batch, run::add);
                in.load(0, frame);
                run.compute(true);
                return new Pairs(
                        in,
                        frame,
                        (same, numbers) -> out.accept(run.beside(in.pick(same), numbers)))
                    .finishWith(0, Picks.range(0, run.size()));
              } finally {
                run.release();
              }
            }));
  }

  @Override
  public String describe() {
    return "window";
  }
}
