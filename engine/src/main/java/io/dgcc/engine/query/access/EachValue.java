package io.dgcc.engine.query.access;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Temporary;
import org.jspecify.annotations.Nullable;

/**
 * Puts each value that a part of an index has in the frame, in order, for the seek that follows. It
 * seeks from one to the next, so the later parts can be searched though this one is not restricted.
 */
public final class EachValue implements Operator {
  private final ColumnRead column;
  private final int place;
  private final boolean descending;
  private final Leaps plain;

  /**
   * Outside a snapshot a search claims what it may meet, so there it looks only for wanted rows.
   */
  private final Leaps filtered;

  /** The walks to the first value, and to the one after that in the frame. */
  private record Leaps(Scan first, Scan next) {}

  /**
   * Makes the loop over the part after a prefix.
   *
   * @param condition what every row that is wanted meets
   */
  public EachValue(
      TableRead read,
      ImmutableList<Expr> prefix,
      long nullParts,
      boolean backwards,
      int place,
      @Nullable Expr condition) {
    this.column = new ColumnRead(read.table(), read.slot(), read.index().column(prefix.size()));
    this.place = place;
    this.descending = read.index().isDescending(prefix.size()) != backwards;
    KeyRange.End last =
        new KeyRange.End(new Temporary(column.type(), place), KeyRange.Reach.SHORT_OF_VALUE);
    KeyRange all = new KeyRange(prefix, nullParts, null, null, true, RowBounds.NONE);
    KeyRange rest =
        new KeyRange(
            prefix,
            nullParts,
            descending ? null : last,
            descending ? last : null,
            true,
            RowBounds.NONE);
    this.plain =
        new Leaps(new Scan(read, all, backwards, null), new Scan(read, rest, backwards, null));
    this.filtered =
        new Leaps(
            new Scan(read, all, backwards, condition), new Scan(read, rest, backwards, condition));
  }

  /** NULL is given whether or not a row has it. */
  @Override
  public boolean run(Frame frame, Receiver receiver) {
    if (!descending && !give(null, frame, receiver)) {
      return false;
    }
    Leaps leaps = frame.snapshot == null ? filtered : plain;
    for (Scan leap = leaps.first; !leap.runRows(frame, row -> false); leap = leaps.next) {
      Object value = column.eval(frame);
      if (!give(value, frame, receiver)) {
        return false;
      }
      frame.values[place] = value;
    }
    return !descending || give(null, frame, receiver);
  }

  private boolean give(@Nullable Object value, Frame frame, Receiver receiver) {
    frame.values[place] = value;
    return receiver.accept(frame);
  }

  @Override
  public RowShape fills() {
    return RowShape.ofPlaces(place, 1);
  }

  @Override
  public String describe() {
    return "each value of " + column.table().spec().columns().get(column.column()).name();
  }
}
