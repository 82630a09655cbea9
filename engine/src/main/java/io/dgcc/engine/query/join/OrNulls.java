package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.LazySteps;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.SavedRows;
import io.dgcc.engine.query.Transform;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.BatchSteps;
import io.dgcc.engine.vector.Picks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The optional side of an outer join: a row of nulls if the input has none. */
public final class OrNulls extends Transform {
  private final RowShape footprint;
  private final int matchedPlace;
  private final boolean keepsMatches;

  /** Makes the operator. Unless it {@code keepsMatches}, the row of nulls is all that it gives. */
  public OrNulls(Operator input, RowShape footprint, int matchedPlace, boolean keepsMatches) {
    super(input);
    this.footprint = footprint;
    this.matchedPlace = matchedPlace;
    this.keepsMatches = keepsMatches;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    frame.values[matchedPlace] = null;
    boolean more =
        input.run(
            frame,
            row -> {
              row.values[matchedPlace] = true;
              return keepsMatches && receiver.accept(row);
            });
    if (frame.values[matchedPlace] != null) {
      return more || !keepsMatches;
    }
    footprint.clear(frame);
    return receiver.accept(frame);
  }

  @Override
  public @Nullable RowShape fills() {
    return footprint.insteadOf(input);
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    LazySteps inside = new LazySteps(input);
    steps.add(
        new BatchStep() {
          @Override
          public boolean run(RowBatch in, Frame frame, Out out) {
            return keepsMatches
                ? new Padding(in, frame, out).run(inside.get())
                : unmatched(inside.get(), in, frame, out);
          }

          @Override
          public boolean multiplies() {
            return true;
          }
        });
  }

  private boolean unmatched(BatchSteps inside, RowBatch in, Frame frame, BatchStep.Out out) {
    long[] matched = inside.anyOf(in, frame, row -> !input.run(row, match -> false));
    int[] rows = Picks.withTruth(matched, in.size(), 0);
    return rows.length == 0 || out.accept(withNulls(in.keep(rows)));
  }

  private RowBatch withNulls(RowBatch rows) {
    return new SavedRows(footprint).restore(rows, Picks.repeat(-1, rows.size()));
  }

  /** Puts the rows that have no match between the matches of the others. */
  private final class Padding {
    private final RowBatch in;
    private final Frame frame;
    private final BatchStep.Out out;

    /** The first row that nothing has been given for. */
    private int next;

    Padding(RowBatch in, Frame frame, BatchStep.Out out) {
      this.in = in;
      this.frame = frame;
      this.out = out;
    }

    boolean run(BatchSteps inside) {
      return inside.run(in.numbered(), frame, this::give)
          && (next == in.size() || out.accept(withNulls(in.keep(Picks.range(next, in.size())))));
    }

    private boolean give(RowBatch matches) {
      int[] origins = in.originsOf(matches);
      int[] rows = new int[origins.length + origins[origins.length - 1] + 1 - next];
      int[] partners = new int[rows.length];
      int count = 0;
      for (int match = 0; match < origins.length; match++) {
        for (; next < origins[match]; next++) {
          rows[count] = next;
          partners[count++] = -1;
        }
        next = origins[match] + 1;
        rows[count] = origins[match];
        partners[count++] = match;
      }
      SavedRows saved = new SavedRows(footprint);
      saved.save(matches, frame);
      return out.accept(saved.restore(in.pick(Picks.cut(rows, count)), Picks.cut(partners, count)));
    }
  }

  @Override
  public String describe() {
    return keepsMatches ? "outer join" : "anti join";
  }
}
