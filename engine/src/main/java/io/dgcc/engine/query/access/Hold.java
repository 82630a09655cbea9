package io.dgcc.engine.query.access;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Transform;
import io.dgcc.storage.table.RowView;
import io.dgcc.storage.table.Table;

/** Claims the rows of a table as {@code FOR UPDATE} does. */
public final class Hold extends Transform {
  private final Table table;
  private final Expr slot;
  private final RowView.Purpose purpose;

  /** Makes the operator, given the {@link SlotRead} of the table or a copy of it. */
  public Hold(Operator input, Table table, Expr slot, boolean skipsLocked) {
    super(input);
    this.purpose =
        skipsLocked ? RowView.Purpose.FOR_UPDATE_UNLESS_LOCKED : RowView.Purpose.FOR_UPDATE;
    this.table = table;
    this.slot = slot;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    return input.run(
        frame,
        row -> {
          int found = ((Long) requireNonNull(slot.eval(row))).intValue();
          return (found >= 0 && !row.rows().take(table, found, purpose)) || receiver.accept(row);
        });
  }

  @Override
  public String describe() {
    return "hold "
        + table.spec().name()
        + " for update"
        + (purpose == RowView.Purpose.FOR_UPDATE ? "" : ", skipping locked rows");
  }
}
