package io.dgcc.engine.routine;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.storage.error.DbException;
import java.util.List;

/** A query over the rows of writes, which run first. */
public record ChangingQuery(Action writes, Query rows) implements Query {
  @Override
  public ImmutableList<ResultColumn> columns() {
    return rows.columns();
  }

  @Override
  public void run(Frame frame, Sink sink) {
    int mark = frame.rows().mark();
    try {
      writes.run(frame);
      rows.run(frame, sink);
    } catch (DbException failure) {
      // A handler goes on after a FOR loop that failed, and undoes nothing of it.
      frame.rows().undo(mark, frame.rows().mark());
      throw failure;
    }
  }

  /** Writes of which the later read the rows of the earlier. */
  public static Action inTurn(List<Action> writes) {
    return frame -> {
      long retained = frame.retained();
      writes.forEach(write -> write.run(frame));
      frame.release(retained);
      return Action.NEXT;
    };
  }
}
