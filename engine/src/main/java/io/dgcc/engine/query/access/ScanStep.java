package io.dgcc.engine.query.access;

import com.google.common.collect.AbstractIterator;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.Pairs;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Search;
import io.dgcc.storage.table.SnapshotView;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Walks a range of an index for each row of a batch. */
final class ScanStep implements BatchStep {
  private final TableRead read;
  private final KeyRange range;
  private final boolean backwards;

  ScanStep(TableRead read, KeyRange range, boolean backwards) {
    this.read = read;
    this.range = range;
    this.backwards = backwards;
  }

  @Override
  public boolean multiplies() {
    return true;
  }

  @Override
  public boolean run(RowBatch in, Frame frame, Out out) {
    Pairs pairs = pairs(in, frame, out);
    KeyRange.OfBatch ranges = range.new OfBatch(in, frame);
    Cursor cursor =
        read.index().range(new Object[0], 0, 0, Index.Bound.NONE, Index.Bound.NONE, backwards);
    SnapshotView.Walk walk = frame.ahead().view().walk(read.table(), read.index(), cursor);
    Pairs.Source slots = walk::fill;
    for (int row = 0; row < in.size(); row++) {
      walk.restart();
      if (ranges.aim(row, read.index(), cursor) && !pairs.addAll(row, slots)) {
        return false;
      }
    }
    return pairs.finish();
  }

  private Pairs pairs(RowBatch in, Frame frame, Out out) {
    return new Pairs(
        in, frame, (rows, slots) -> out.accept(in.pick(rows).withSlot(read.slot(), slots)));
  }

  @Override
  public @Nullable Iterator<Part> split(RowBatch in, Frame frame) {
    if (in.size() > 1) {
      return null;
    }
    in.load(0, frame);
    Search whole = range.open(frame, read, backwards, null);
    Cursor first = whole == null ? null : whole.cursor().split();
    if (whole == null || first == null) {
      return null;
    }
    return new AbstractIterator<>() {
      private @Nullable Cursor ahead = first;
      private boolean ended;

      @Override
      protected @Nullable Part computeNext() {
        if (ended) {
          return endOfData();
        }
        ended = ahead == null;
        Search part = ahead == null ? whole : whole.over(ahead);
        ahead = ended ? null : whole.cursor().split();
        return (on, out) -> {
          Pairs pairs = pairs(in, on, out);
          return pairs.addAll(0, on.ahead().view().scan(part)::fill) && pairs.finish();
        };
      }
    };
  }
}
