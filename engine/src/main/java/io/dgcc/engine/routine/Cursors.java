package io.dgcc.engine.routine;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Trail;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.result.OpenCursor;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The statements that keep a query's rows. A cursor is a variable that holds an open one or null.
 */
public final class Cursors {
  /** A row of about the size of a result set that has none. */
  private static final Object[] OVERHEAD = new Object[16];

  private Cursors() {}

  /** A query whose rows go to the caller; only a plain one heeds the caller's limit on rows. */
  public static Action returnRows(Query query, boolean plain) {
    return frame -> {
      Predicate<@Nullable Object[]> taker = plain ? frame.rowTaker() : null;
      if (taker == null) {
        giveToCaller(read(query, frame, plain ? frame.maxRows() : Long.MAX_VALUE), frame);
      } else {
        query.run(
            frame,
            (running, columns) -> taker.test(evaluate(columns, query.columns().size(), running)));
      }
      return Action.NEXT;
    };
  }

  public static Action open(Variable cursor, Query query, boolean withReturn) {
    return frame -> {
      if (cursor.eval(frame) != null) {
        throw SqlState.INVALID_CURSOR_STATE.error("Cursor " + cursor.name() + " is open already");
      }
      OpenCursor opened =
          withReturn ? read(query, frame, Long.MAX_VALUE) : readForNow(query, frame);
      frame.values[cursor.place()] = opened;
      if (withReturn) {
        giveToCaller(opened, frame);
      }
      return Action.NEXT;
    };
  }

  /** FETCH, whose stores read the row from the places that start at {@code first}. */
  public static Action fetch(Variable cursor, int first, Assign[] stores, NoRow noRow) {
    return frame -> {
      @Nullable Object[] row = opened(cursor, frame).fetch();
      if (row == null) {
        noRow.raiseIfHandled();
      } else {
        System.arraycopy(row, 0, frame.values, first, row.length);
        Assign.all(stores, frame);
      }
      return Action.NEXT;
    };
  }

  public static Action close(Variable cursor) {
    return frame -> {
      opened(cursor, frame).close();
      frame.values[cursor.place()] = null;
      return Action.NEXT;
    };
  }

  private static OpenCursor opened(Variable cursor, Frame frame) {
    if (cursor.eval(frame) instanceof OpenCursor open) {
      return open;
    }
    throw SqlState.INVALID_CURSOR_STATE.error("Cursor " + cursor.name() + " is not open");
  }

  private static void giveToCaller(OpenCursor cursor, Frame frame) {
    frame.retain(OVERHEAD);
    frame.values[Frame.RESULTS] = Trail.extend((Trail) frame.values[Frame.RESULTS], cursor);
  }

  /** Reads rows that do not outlive their block, so they count against memory only once. */
  static OpenCursor readForNow(Query query, Frame frame) {
    long retained = frame.retained();
    OpenCursor cursor = read(query, frame, Long.MAX_VALUE);
    frame.release(retained);
    return cursor;
  }

  private static OpenCursor read(Query query, Frame frame, long mostRows) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    int width = query.columns().size();
    query.run(
        frame,
        (running, columns) -> {
          @Nullable Object[] row = evaluate(columns, width, running);
          running.retain(row);
          rows.add(row);
          return rows.size() < mostRows;
        });
    return new OpenCursor(query.columns(), rows);
  }

  private static @Nullable Object[] evaluate(Expr[] columns, int width, Frame frame) {
    @Nullable Object[] row = new Object[width];
    for (int i = 0; i < width; i++) {
      row[i] = columns[i].eval(frame);
    }
    return row;
  }
}
