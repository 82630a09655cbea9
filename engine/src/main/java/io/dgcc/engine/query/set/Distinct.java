package io.dgcc.engine.query.set;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.Batched;
import io.dgcc.engine.query.LazySteps;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowByRow;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.BatchSteps;
import io.dgcc.engine.query.batch.Conveyor;
import io.dgcc.engine.query.batch.Reservation;
import io.dgcc.engine.vector.KeyTable;
import io.dgcc.engine.vector.Picks;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Passes on the first of the rows whose values are not distinct. */
public final class Distinct extends Batched {
  private final Operator input;
  private final Tuple values;

  public Distinct(Operator input, List<Expr> values) {
    super(List.of(input));
    this.input = input;
    this.values = new Tuple(values);
  }

  @Override
  protected boolean runRows(Frame frame, Receiver receiver) {
    Set<Object> seen = new HashSet<>();
    Memory memory = new Memory();
    try {
      return input.run(
          frame,
          at -> {
            @Nullable Object[] row = values.eval(at);
            if (!seen.add(values.key(row))) {
              return true;
            }
            memory.retain(at, row);
            return receiver.accept(at);
          });
    } finally {
      memory.release(frame);
    }
  }

  @Override
  protected @Nullable RowShape shape() {
    return input.fills();
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    LazySteps rows = new LazySteps(input);
    steps.add(new RowByRow(this, (in, frame, out) -> runBatches(rows.get(), in, frame, out)));
  }

  private boolean runBatches(BatchSteps rows, RowBatch in, Frame frame, BatchStep.Out out) {
    KeyTable seen = new KeyTable(values.types());
    Reservation memory = new Reservation();
    try {
      return Conveyor.run(
          rows,
          in,
          frame,
          batch -> {
            int before = seen.size();
            int[] numbers = seen.add(values.evalAll(batch, frame), batch.size());
            memory.resize(frame, seen.sizeBytes());
            return seen.size() == before
                || out.accept(batch.keep(Picks.firsts(numbers, before, seen.size())));
          });
    } finally {
      memory.release(frame);
    }
  }

  @Override
  public String describe() {
    return "distinct";
  }
}
