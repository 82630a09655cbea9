package io.dgcc.engine.query;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowWriter;
import org.jspecify.annotations.Nullable;

/** Walks a range of an index, and stands on the rows that meet a condition. */
public final class Scan implements Operator {
  private final TableRead read;
  private final KeyRange range;
  private final boolean backwards;
  private final @Nullable Expr condition;

  public Scan(TableRead read, KeyRange range, boolean backwards, @Nullable Expr condition) {
    this.read = read;
    this.range = range;
    this.backwards = backwards;
    this.condition = condition;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    Index index = read.index();
    Cursor cursor = range.open(frame, index, backwards);
    if (cursor == null) {
      return true;
    }
    RowWriter rows = frame.rows();
    rows.scan(index, cursor, read.columns());
    for (int row = cursor.next(); row >= 0; row = cursor.next()) {
      frame.checkAlive();
      rows.found(read.table(), index, row, read.columns());
      frame.slots[read.slot()] = row;
      if ((condition == null || condition.test(frame)) && !receiver.accept(frame)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String describe() {
    int parts = range.prefix().size() + (range.bounded() ? 1 : 0);
    return (parts == 0 ? "scan " : "seek ")
        + read.describe(parts)
        + (backwards ? ", backwards" : "")
        + (condition == null ? "" : ", filtered");
  }
}
