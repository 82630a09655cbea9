package io.dgcc.engine.query;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.Pairs;
import io.dgcc.engine.vector.Abandon;
import io.dgcc.engine.vector.BoxedVector;
import org.jspecify.annotations.Nullable;

/**
 * The step of an operator that has none of its own: it is run for each row, and its rows are
 * collected.
 */
public final class RowByRow implements BatchStep {
  private final Operator operator;
  private final RowShape shape;
  private final @Nullable BatchStep forOneRow;

  RowByRow(Operator operator) {
    this(operator, null);
  }

  /** Makes one for an operator that has a step for a batch of just one row. */
  public RowByRow(Operator operator, @Nullable BatchStep forOneRow) {
    this.operator = operator;
    this.shape = requireNonNull(operator.fills());
    this.forOneRow = forOneRow;
  }

  @Override
  public boolean multiplies() {
    return true;
  }

  @Override
  public boolean run(RowBatch in, Frame frame, Out out) {
    if (forOneRow != null && in.size() == 1) {
      return forOneRow.run(in, frame, out);
    }
    Collector collector = new Collector(in, frame, out);
    for (; collector.row < in.size(); collector.row++) {
      in.load(collector.row, frame);
      if (!operator.run(frame, collector)) {
        return false;
      }
    }
    return collector.pairs.finish();
  }

  private final class Collector implements Operator.Receiver {
    final Pairs pairs;
    int row;
    private SavedRows saved = new SavedRows(shape);

    Collector(RowBatch in, Frame frame, Out out) {
      pairs =
          new Pairs(
              in,
              frame,
              (rows, numbers) -> {
                RowBatch batch = saved.restore(in.pick(rows), numbers);
                saved = new SavedRows(shape);
                // The operator is in the middle of a run, and later steps move the frame to other
                // rows.
                @Nullable Object[] values = frame.values.clone();
                int[] slots = frame.slots.clone();
                boolean more = out.accept(batch);
                System.arraycopy(values, 0, frame.values, 0, values.length);
                System.arraycopy(slots, 0, frame.slots, 0, slots.length);
                return more;
              });
    }

    @Override
    public boolean accept(Frame frame) {
      saved.save(frame);
      if (saved.sizeBytes() > BoxedVector.MOST_BYTES) {
        throw new Abandon();
      }
      return pairs.add(row, saved.size() - 1);
    }
  }
}
