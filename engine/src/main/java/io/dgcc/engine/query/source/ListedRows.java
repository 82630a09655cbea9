package io.dgcc.engine.query.source;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.vector.Abandon;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rows that something else has made: those of a system table, or a recursion's last round. */
public final class ListedRows implements Operator {
  private final String name;
  private final Function<Frame, List<@Nullable Object[]>> rows;
  private final int place;

  public ListedRows(String name, Function<Frame, List<@Nullable Object[]>> rows, int place) {
    this.name = name;
    this.rows = rows;
    this.place = place;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    // They may differ the next time, and only the caller's thread may ask for them.
    if (frame.isFork()) {
      throw new Abandon();
    }
    return replay(rows.apply(frame), place, frame, receiver);
  }

  public static boolean replay(
      List<@Nullable Object[]> rows, int place, Frame frame, Receiver receiver) {
    for (@Nullable Object[] row : rows) {
      frame.checkAlive();
      Tuple.load(row, frame, place);
      if (!receiver.accept(frame)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String describe() {
    return "scan " + name;
  }
}
