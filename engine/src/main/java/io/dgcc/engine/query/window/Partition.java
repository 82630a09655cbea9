package io.dgcc.engine.query.window;

import io.dgcc.engine.expr.Frame;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The sorted rows of one partition of a window, while one function is computed over them. */
final class Partition {
  final Frame frame;
  final WindowFrame window;
  private final WindowRun run;
  private final int[] rows;
  private final @Nullable Object[] results;
  private final int[] firstPeers;
  private final int[] peerEnds;

  /** Makes one of some rows of a run, and marks for those that are no peers of the row before. */
  Partition(
      WindowRun run,
      int[] rows,
      boolean[] newPeers,
      WindowFrame window,
      @Nullable Object[] results) {
    this.run = run;
    this.frame = run.frame;
    this.rows = rows;
    this.window = window;
    this.results = results;

    firstPeers = new int[rows.length];
    peerEnds = new int[rows.length];
    for (int first = 0, end = 1; first < rows.length; end++) {
      if (end == rows.length || newPeers[end]) {
        Arrays.fill(firstPeers, first, end, first);
        Arrays.fill(peerEnds, first, end, end);
        first = end;
      }
    }
  }

  int size() {
    return rows.length;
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
    run.rows.restore(frame, rows[row]);
    return frame;
  }

  void set(int row, @Nullable Object value) {
    boolean shared = row > 0 && Objects.equals(value, results[rows[row - 1]]);
    if (!shared && !(value instanceof Long)) {
      run.resultMemory.retain(frame, new @Nullable Object[] {value});
    }
    results[rows[row]] = value;
  }
}
