package io.dgcc.engine.query;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.table.Table;

/** Claims the rows of a table as {@code FOR UPDATE} does. */
public final class Hold extends Transform {
  private final Table table;
  private final int slot;

  public Hold(Operator input, Table table, int slot) {
    super(input);
    this.table = table;
    this.slot = slot;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    return input.run(
        frame,
        row -> {
          if (row.slots[slot] >= 0) {
            row.rows().hold(table, row.slots[slot]);
          }
          return receiver.accept(row);
        });
  }

  @Override
  public String describe() {
    return "hold " + table.spec().name() + " for update";
  }
}
