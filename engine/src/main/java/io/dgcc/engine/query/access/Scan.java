package io.dgcc.engine.query.access;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Batched;
import io.dgcc.engine.query.Filter;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Search;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Walks a range of an index, and stands on the rows that meet a condition. */
public final class Scan extends Batched {
  /** A table of fewer rows is not worth batches until a run has shown otherwise. */
  private static final int LARGE_TABLE_ROWS = 512;

  private final TableRead read;
  private final KeyRange range;
  private final boolean backwards;
  private final @Nullable Expr condition;
  private final @Nullable HeldCondition held;

  public Scan(TableRead read, KeyRange range, boolean backwards, @Nullable Expr condition) {
    super(List.of());
    this.read = read;
    this.range = range;
    this.backwards = backwards;
    this.condition = condition;
    this.held = condition == null ? null : new HeldCondition(condition, read.slot());
  }

  @Override
  protected boolean runRows(Frame frame, Receiver receiver) {
    Search search = range.open(frame, read, backwards, held);
    if (search == null) {
      return true;
    }
    RowWriter rows = frame.rows();
    Slots found = rows.scan(search);
    for (int row = found.next(); row >= 0; row = found.next()) {
      frame.checkAlive();
      rows.found(read.table(), row);
      frame.slots[read.slot()] = row;
      if ((condition == null || meets(condition, frame, found)) && !receiver.accept(frame)) {
        return false;
      }
    }
    return true;
  }

  private static boolean meets(Expr condition, Frame frame, Slots found) {
    try {
      return condition.test(frame) && found.isSteady();
    } catch (DbException failure) {
      if (found.isSteady()) {
        throw failure;
      }
      return false;
    }
  }

  @Override
  protected RowShape shape() {
    return RowShape.ofSlot(read.slot());
  }

  @Override
  protected boolean looksLong() {
    return read.table().rowCount() >= LARGE_TABLE_ROWS;
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    steps.add(new ScanStep(read, range, backwards));
    if (condition != null) {
      steps.add(Filter.step(condition));
    }
  }

  @Override
  public String describe() {
    int parts =
        Math.max(range.prefix().size() + (range.bounded() ? 1 : 0), range.rowBounds().depth());
    return (parts == 0 ? "scan " : "seek ")
        + read.describe(parts)
        + (backwards ? ", backwards" : "")
        + (condition == null ? "" : ", filtered");
  }
}
