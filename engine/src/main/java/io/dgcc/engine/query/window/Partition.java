package io.dgcc.engine.query.window;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.RowShape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The sorted rows of one partition of a window, while one function is computed over them. */
final class Partition {
  final Frame frame;
  final WindowFrame window;
  private final RowShape footprint;
  private final List<Window.Row> rows;
  private final int call;
  private final Memory memory;
  private final int[] firstPeers;
  private final int[] peerEnds;

  Partition(
      Frame frame,
      RowShape footprint,
      List<Window.Row> rows,
      Comparator<@Nullable Object[]> order,
      WindowFrame window,
      int call,
      Memory memory) {
    this.frame = frame;
    this.footprint = footprint;
    this.rows = rows;
    this.window = window;
    this.call = call;
    this.memory = memory;

    firstPeers = new int[rows.size()];
    peerEnds = new int[rows.size()];
    for (int first = 0, end = 1; first < rows.size(); end++) {
      if (end == rows.size()
          || order.compare(rows.get(first).orderValues, rows.get(end).orderValues) != 0) {
        Arrays.fill(firstPeers, first, end, first);
        Arrays.fill(peerEnds, first, end, end);
        first = end;
      }
    }
  }

  int size() {
    return rows.size();
  }

  /** The first row that sorts as equal to this one. */
  int firstPeer(int row) {
    return firstPeers[row];
  }

  /** The first row that sorts after this one. */
  int peerEnd(int row) {
    return peerEnds[row];
  }

  /** The frame, standing on this row. */
  Frame at(int row) {
    frame.checkAlive();
    footprint.restore(frame, rows.get(row).saved);
    return frame;
  }

  void set(int row, @Nullable Object value) {
    boolean shared = row > 0 && Objects.equals(value, rows.get(row - 1).results[call]);
    if (!shared && !(value instanceof Long)) {
      memory.retain(frame, new @Nullable Object[] {value});
    }
    rows.get(row).results[call] = value;
  }
}
