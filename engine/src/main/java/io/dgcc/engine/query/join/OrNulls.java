package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Transform;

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
  public String describe() {
    return keepsMatches ? "outer join" : "anti join";
  }
}
