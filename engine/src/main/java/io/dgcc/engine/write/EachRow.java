package io.dgcc.engine.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Query;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts each row of a source in {@link Frame#values}, and runs a write that reads it from there. */
public final class EachRow {
  private EachRow() {}

  /**
   * Takes the rows of a query.
   *
   * @param readsTable whether the query may read what the write changes, and so must end first
   */
  public static Write ofQuery(Query source, int inputPlace, Write step, boolean readsTable) {
    if (!readsTable) {
      return frame -> {
        long[] count = {0};
        source.run(
            frame,
            (row, columns) -> {
              load(row, columns, inputPlace);
              count[0] += step.run(row);
              return true;
            });
        return count[0];
      };
    }
    return frame -> {
      long mark = frame.retained();
      List<@Nullable Object[]> rows = new ArrayList<>();
      source.run(frame, (row, columns) -> rows.add(retain(row, columns)));
      long count = 0;
      for (@Nullable Object[] row : rows) {
        count += run(frame, row, inputPlace, step);
      }
      frame.release(mark);
      return count;
    };
  }

  /** Takes rows that are spelled out, each with its own write. */
  public static Write ofValues(List<Expr[]> source, int inputPlace, List<Write> steps) {
    if (source.size() == 1) {
      Expr[] only = source.get(0);
      Write step = steps.get(0);
      return frame -> {
        load(frame, only, inputPlace);
        return step.run(frame);
      };
    }
    return frame -> {
      long mark = frame.retained();
      List<@Nullable Object[]> rows = new ArrayList<>(source.size());
      for (Expr[] row : source) {
        rows.add(retain(frame, row));
      }
      long count = 0;
      for (int i = 0; i < rows.size(); i++) {
        count += run(frame, rows.get(i), inputPlace, steps.get(i));
      }
      frame.release(mark);
      return count;
    };
  }

  private static long run(Frame frame, @Nullable Object[] row, int inputPlace, Write step) {
    frame.checkAlive();
    System.arraycopy(row, 0, frame.values, inputPlace, row.length);
    return step.run(frame);
  }

  private static @Nullable Object[] retain(Frame frame, Expr[] columns) {

    @Nullable Object[] row = new Object[columns.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = columns[i].eval(frame);
    }
    frame.retain(row);
    return row;
  }

  /** Evaluates a row into the places from {@code first} on. */
  public static void load(Frame frame, Expr[] columns, int first) {
    for (int i = 0; i < columns.length; i++) {
      Object value = columns[i].eval(frame);
      frame.values[first + i] = value;
    }
  }
}
